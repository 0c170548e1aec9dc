package io.github.cdiasync.extension.internal.container.openwebbeans;

import io.github.cdiasync.internal.interceptor.Routes;
import jakarta.enterprise.inject.spi.Interceptor;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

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

  /** An invocation of another class, as an EJB container may make, is passed on as it is. */
  @SuppressWarnings("unchecked") // Each interceptor gets its own instance.
  @Nullable Object follow(Routes.Route route, InvocationContext call) throws Exception {
    if (call.getClass() != type) {
      return route.call(call);
    }
    List<Interceptor<Object>> all = (List<Interceptor<Object>>) interceptors.get(call);
    int next = index.getInt(call);
    Object result =
        route.call(
            new RestOfChain(
                call,
                all.subList(next, all.size()),
                (Map<?, ?>) instances.get(call),
                call.getParameters()));
    // OpenWebBeans steps back only after an exception. If an earlier interceptor proceeded again,
    // it would skip ours and run the method on the caller's thread.
    index.setInt(call, next - 1);
    return result;
  }
}
