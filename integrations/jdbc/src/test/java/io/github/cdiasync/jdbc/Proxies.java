package io.github.cdiasync.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.concurrent.Callable;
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
}
