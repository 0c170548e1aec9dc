package io.github.cdiasync;

/**
 * Carries context of your own from the caller to the worker. Every bean of this type applies to
 * every call, the lowest {@code @Priority} outermost.
 *
 * <p>Decorators run inside the call's request context and MDC, and around the observers of its
 * body's failure. A bean with no priority counts as 2500.
 */
@FunctionalInterface
public interface AsyncTaskDecorator {

  /**
   * Wraps a call's task. This method runs on the caller's thread, so read your context here; an
   * exception from it reaches the caller, and no call is made.
   *
   * @param call the call being made
   * @param task runs the body; it does not throw what the body throws
   * @return what the worker runs. It is run once for each attempt, and must then run {@code task}
   *     once, on the same thread; if it throws, or returns without doing so, the call fails
   */
  Runnable decorate(AsyncCall call, Runnable task);
}
