package io.github.cdiasync.extension.internal.container.openwebbeans;

import jakarta.enterprise.inject.spi.InterceptionType;
import jakarta.enterprise.inject.spi.Interceptor;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * OpenWebBeans lists a bean with a {@code PostConstruct} method among its own interceptors. It
 * never uses that entry, and cannot deserialise it once we have wrapped the bean's injection
 * target.
 */
final class Passivation {
  private Passivation() {}

  /** Takes that entry out of a new proxy. */
  static void keepWorking(Object proxy) {
    if (!Serializable.class.isAssignableFrom(proxy.getClass().getSuperclass())) {
      return;
    }
    try {
      Object handler = Internals.field(proxy.getClass(), "owbIntDecHandler").get(proxy);
      Map<?, ?> instances =
          (Map<?, ?>) Internals.field(handler.getClass(), "instances").get(handler);
      if (instances.keySet().removeIf(Passivation::isIdle)) {
        Field chains = Internals.field(handler.getClass(), "interceptors");
        chains.set(handler, withoutIdle((Map<?, ?>) chains.get(handler)));
      }
    } catch (ReflectiveOperationException e) {
      throw Internals.changed(e);
    }
  }

  /** A copy, since all instances of the bean share the map. */
  private static Map<Object, List<?>> withoutIdle(Map<?, ?> chains) {
    Map<Object, List<?>> copy = new HashMap<>();
    chains.forEach(
        (method, chain) ->
            copy.put(method, ((List<?>) chain).stream().filter(each -> !isIdle(each)).toList()));
    return copy;
  }

  private static boolean isIdle(Object interceptor) {
    return interceptor.getClass().getSimpleName().equals("SelfInterceptorBean")
        && !((Interceptor<?>) interceptor).intercepts(InterceptionType.AROUND_INVOKE);
  }
}
