package io.github.cdiasync.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import javax.sql.DataSource;

/** Data sources that misbehave. */
final class Proxies {
  private Proxies() {}

  static <T> T of(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  /** Runs the action before each connection is handed out. */
  static DataSource before(DataSource pool, Callable<?> action) {
    return of(
        DataSource.class,
        (self, method, arguments) -> {
          if (method.getName().equals("getConnection")) {
            action.call();
          }
          return method.invoke(pool, arguments);
        });
  }

  /** Hands out no connection while the condition holds. */
  static DataSource refusing(DataSource pool, BooleanSupplier away) {
    return before(
        pool,
        () -> {
          if (away.getAsBoolean()) {
            throw new SQLException("Connection refused");
          }
          return "reachable";
        });
  }
}
