package io.github.cdiasync.extension.internal.container.openwebbeans;

import jakarta.enterprise.inject.spi.Interceptor;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;

/** Reads from an invocation of OpenWebBeans which interceptors are still to come. */
final class Chains {
  private final Class<?> type;
  private final Field interceptors;
  private final Field instances;
  private final Field index;

  Chains(Internals internals) throws ReflectiveOperationException {
    type = internals.type("intercept.InterceptorInvocationContext");
    interceptors = Internals.field(type, "interceptors");
    instances = Internals.field(type, "instances");
    index = Internals.field(type, "index");
  }

  /** An invocation of another class, as an EJB container may make, stays as it is. */
  @SuppressWarnings("unchecked") // Each interceptor gets its own instance.
  InvocationContext restOf(InvocationContext call) throws IllegalAccessException {
    if (call.getClass() != type) {
      return call;
    }
    List<Interceptor<Object>> all = (List<Interceptor<Object>>) interceptors.get(call);
    return new RestOfChain(
        call,
        all.subList(index.getInt(call), all.size()),
        (Map<?, ?>) instances.get(call),
        call.getParameters());
  }
}
