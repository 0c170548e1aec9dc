package io.github.cdiasync;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.text.Names;
import java.util.concurrent.TimeoutException;

/**
 * The CDI event for a {@code void} asynchronous call that failed. It is fired once, to
 * {@code @Observes} and then {@code @ObservesAsync} observers, with the call's context in place.
 * Decorators are part of that only if the body failed. An {@code afterCommit} call whose
 * transaction rolls back fires no event.
 *
 * <p>The failure is also logged at error level, unless a synchronous observer calls {@link
 * #markHandled()}; calls that shutdown cuts off share one summary instead. If an observer fails, or
 * a call that it makes, that is logged and not fired. The same goes for a timeout or a late refusal
 * while the executor's {@code queue-size} of such events already wait for slow observers.
 */
public final class AsyncFailure {
  private final AsyncCall call;
  private final Throwable cause;
  private volatile boolean handled;

  /**
   * Makes the event, for testing an observer on its own.
   *
   * @param call the call that failed
   * @param cause why it failed
   */
  public AsyncFailure(AsyncCall call, Throwable cause) {
    this.call = requireNonNull(call, "call");
    this.cause = requireNonNull(cause, "cause");
  }

  /**
   * The call that failed.
   *
   * @return the call, with its arguments
   */
  public AsyncCall call() {
    return call;
  }

  /**
   * Why the call failed.
   *
   * @return what the body, an interceptor or a decorator threw, an {@link AsyncAbortedException} or
   *     a {@link TimeoutException}
   */
  public Throwable cause() {
    return cause;
  }

  /** Keeps the failure out of the log. Only a synchronous observer is in time to do so. */
  public void markHandled() {
    handled = true;
  }

  /**
   * Tells whether an observer has dealt with the failure.
   *
   * @return whether {@link #markHandled()} was called
   */
  public boolean isHandled() {
    return handled;
  }

  /** Names the method and the type of the cause, whose message might quote an argument. */
  @Override
  public String toString() {
    return Names.call(call.beanClass(), call.method(), call.executorName())
        + " failed with "
        + cause.getClass().getName();
  }
}
