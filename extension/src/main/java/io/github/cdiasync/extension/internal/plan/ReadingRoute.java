package io.github.cdiasync.extension.internal.plan;

import io.github.cdiasync.extension.internal.resolve.DueTime;
import io.github.cdiasync.extension.internal.resolve.KeyReader;
import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.interceptor.Routes;
import jakarta.interceptor.InvocationContext;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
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
        new Read(chain, keyOf(arguments), dueTime == null ? null : arguments[dueTime.parameter()]));
  }

  private @Nullable Object keyOf(@Nullable Object[] arguments) {
    try {
      return keys == null ? null : keys.read(arguments);
    } catch (ReflectiveOperationException failed) {
      Throwable cause = Objects.requireNonNullElse(failed.getCause(), failed);
      throw new RejectedExecutionException(
          plan + " was refused: reading its key threw " + cause.getClass().getName(), cause);
    }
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
