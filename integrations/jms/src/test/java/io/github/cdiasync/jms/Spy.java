package io.github.cdiasync.jms;

import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Runs before each call of a real client's connections, sessions and producers. */
interface Spy {
  void before(String method, List<Object> arguments) throws Exception;

  static ConnectionFactory on(ConnectionFactory real, Spy spy) {
    return (ConnectionFactory) wrap(ConnectionFactory.class, real, spy);
  }

  private static Object wrap(Class<?> type, Object real, Spy spy) {
    return Proxy.newProxyInstance(
        Spy.class.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, arguments) -> {
          spy.before(method.getName(), arguments == null ? List.of() : Arrays.asList(arguments));
          try {
            Object result = method.invoke(real, arguments);
            Class<?> returned = method.getReturnType();
            return Set.of(Connection.class, Session.class, MessageProducer.class).contains(returned)
                ? wrap(returned, result, spy)
                : result;
          } catch (InvocationTargetException thrown) {
            throw thrown.getCause();
          }
        });
  }
}
