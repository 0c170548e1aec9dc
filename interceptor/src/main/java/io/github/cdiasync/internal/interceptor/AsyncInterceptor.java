package io.github.cdiasync.internal.interceptor;

import io.github.cdiasync.AsyncQualified;
import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import java.io.Serializable;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Moves a call to its executor. It comes before {@code @Transactional}, Fault Tolerance and the
 * application's bound interceptors, so that they all run on the worker.
 */
@Interceptor
@AsyncQualified
@Priority(Interceptor.Priority.PLATFORM_BEFORE + 5)
public class AsyncInterceptor implements Serializable {
  private static final long serialVersionUID = 1L;

  @SuppressWarnings("serial") // A client proxy, which is serialisable.
  private final Routes routes;

  /** Null after deserialisation. */
  private final transient Routes.@Nullable Table table;

  /** An instance serves one target, so the method alone decides. A lost update costs a lookup. */
  private transient @Nullable Known last;

  @Inject
  public AsyncInterceptor(Routes routes) {
    this.routes = routes;
    this.table = routes.table();
  }

  @AroundInvoke
  public @Nullable Object route(InvocationContext invocation) throws Exception {
    Known known = last;
    if (known == null || known.method != invocation.getMethod()) {
      Routes.Table all = table == null ? routes.table() : table;
      known = new Known(invocation.getMethod(), all.find(invocation));
      last = known;
    }
    return known.route.call(invocation);
  }

  private record Known(Method method, Routes.Route route) {}
}
