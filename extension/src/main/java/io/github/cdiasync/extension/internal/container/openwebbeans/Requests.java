package io.github.cdiasync.extension.internal.container.openwebbeans;

import jakarta.enterprise.context.spi.AlterableContext;
import jakarta.enterprise.context.spi.Context;
import jakarta.enterprise.context.spi.Contextual;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps one call's request-scoped instances from the next call on the same thread. */
final class Requests {
  private final Method clearCache;
  private final Field instances;

  Requests(Internals internals) throws ReflectiveOperationException {
    clearCache =
        internals
            .type("intercept.RequestScopedBeanInterceptorHandler")
            .getMethod("removeThreadLocals");
    instances = Internals.field(internals.type("context.AbstractContext"), "componentInstanceMap");
  }

  /** Client proxies cache the instances in a thread-local, which only its own contexts clear. */
  void clearCache() {
    try {
      clearCache.invoke(null);
    } catch (ReflectiveOperationException e) {
      throw Internals.changed(e);
    }
  }

  /** Empties a context of OpenWebBeans, until the result is run. Null for any other context. */
  @Nullable Runnable borrow(Context context) {
    if (!instances.getDeclaringClass().isInstance(context)) {
      return null;
    }
    Map<Contextual<?>, Object> ofTheCall = new HashMap<>();
    Object setAside = swap(context, ofTheCall);
    return () -> {
      try {
        Set<Contextual<?>> destroyed = new HashSet<>();
        while (!destroyed.containsAll(ofTheCall.keySet())) { // Destroying one may create another.
          List.copyOf(ofTheCall.keySet()).stream()
              .filter(destroyed::add)
              .forEach(((AlterableContext) context)::destroy);
        }
      } finally {
        swap(context, setAside);
      }
    };
  }

  private Object swap(Context context, Object replacement) {
    try {
      Object before = instances.get(context);
      instances.set(context, replacement);
      return before;
    } catch (IllegalAccessException e) {
      throw Internals.changed(e);
    }
  }
}
