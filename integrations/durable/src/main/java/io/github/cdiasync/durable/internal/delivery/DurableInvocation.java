package io.github.cdiasync.durable.internal.delivery;

import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.call.Recipient;
import jakarta.interceptor.InvocationContext;
import org.jspecify.annotations.Nullable;

/**
 * What the engine runs for one attempt: the later interceptors, and then the method.
 *
 * @param recipient null in a test with no store, where a failure goes straight to the observers
 */
record DurableInvocation(
    InvocationContext chain,
    DurableAttempt attempt,
    RunningCall running,
    @Nullable Recipient recipient)
    implements Invocation {
  @Override
  public @Nullable Object proceed() throws Exception {
    Runnable leave = running.enter(attempt);
    try {
      return chain.proceed();
    } finally {
      leave.run();
    }
  }

  @Override
  public void runObservers(Runnable observers) {
    running.run(attempt, observers);
  }

  @Override
  public @Nullable Object[] arguments() {
    return chain.getParameters();
  }

  @Override
  public boolean followsFromFailureHandling() {
    return attempt.call().fromFailureObserver();
  }
}
