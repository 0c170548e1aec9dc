package io.github.cdiasync.durable.internal.delivery;

import io.github.cdiasync.internal.call.Invocation;
import jakarta.interceptor.InvocationContext;
import java.time.Instant;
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
    @Nullable Object key,
    @Nullable AttemptRecipient recipient)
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
  public String storedId() {
    return attempt.call().id();
  }

  @Override
  public boolean isListedByItsStore() {
    return recipient != null && recipient.taken.isListed();
  }

  @Override
  public int earlierAttempts() {
    return attempt.number() - 1;
  }

  @Override
  public void beforeCommit() {
    if (recipient != null) {
      recipient.taken.beforeCommit();
    }
  }

  /** The engine asks for this and for the time only in a test with no store. */
  @Override
  public @Nullable Object key() {
    return key;
  }

  @Override
  public @Nullable Instant dueAt(Instant released) {
    return attempt.method().dueAt(arguments(), released);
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
