package io.github.cdiasync.extension.internal.plan;

import io.github.cdiasync.extension.internal.resolve.DueTime;
import io.github.cdiasync.extension.internal.resolve.KeyReader;
import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.interceptor.Routes;
import jakarta.interceptor.InvocationContext;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The route of a method that has {@code Key} or {@code At}. It reads them on the caller's thread.
 */
record ReadingRoute(MethodPlan plan, @Nullable KeyReader keys, @Nullable DueTime dueTime)
    implements Routes.Route {

  @Override
  public @Nullable Object call(InvocationContext chain) {
    @Nullable Object[] arguments = chain.getParameters();
    return plan.call(
        new Read(
            chain,
            keys == null ? null : keys.read(arguments, plan),
            dueTime == null ? null : arguments[dueTime.parameter()]));
  }

  private record Read(InvocationContext chain, @Nullable Object key, @Nullable Object time)
      implements Invocation {
    @Override
    public @Nullable Object proceed() throws Exception {
      return chain.proceed();
    }

    @Override
    public @Nullable Object[] arguments() {
      return chain.getParameters();
    }

    @Override
    public @Nullable Instant dueAt(Instant released) {
      return DueTime.resolve(time, released);
    }
  }
}
