package io.github.cdiasync;

import java.time.Duration;
import java.util.Optional;

/**
 * Hears of every call. Each bean of this type is told, the lowest {@code @Priority} first.
 *
 * <p>For one call the order is {@link #submitted}, {@link #started} if it gets that far, {@link
 * #retrying} for each retry, and {@link #ended}, never overlapping. Listeners hear of many calls at
 * once, on the threads that make, run and end them, so keep them thread-safe and quick. An
 * exception from one is logged and does the call no harm.
 */
public interface AsyncCallListener {

  /**
   * A call was made. Runs on the caller's thread, also for a call that its executor then refuses.
   * No listener hears of one that is refused before it exists: after shutdown, or by a decorator.
   *
   * @param call the call
   */
  default void submitted(AsyncCall call) {}

  /**
   * A worker took the call up. Runs on that worker, before the call's context is in place.
   *
   * @param call the call
   */
  default void started(AsyncCall call) {}

  /**
   * An attempt has failed, and the call will be tried again.
   *
   * @param call the call
   * @param attempt the number of the attempt that failed, from 1
   * @param failure what it failed with
   * @param delay the wait before the next attempt
   * @since 1.1
   */
  default void retrying(AsyncCall call, int attempt, Throwable failure, Duration delay) {}

  /**
   * A scheduled run was left out, because a call of its method was still under way. No other notice
   * comes for it.
   *
   * @param run describes the call that was not made
   * @since 1.1
   */
  default void skipped(AsyncCall run) {}

  /**
   * The call has its outcome, and its future or failure event has been delivered. After a timeout,
   * a cancel or a shutdown its body may still be running.
   *
   * @param call the call
   * @param ending how it ended and how long it took
   */
  default void ended(AsyncCall call, Ending ending) {}

  /** How a call ended. */
  interface Ending {

    /**
     * The kind of ending.
     *
     * @return the outcome
     */
    AsyncOutcome outcome();

    /**
     * What the call failed with.
     *
     * @return the exception; empty if the call succeeded
     */
    Optional<Throwable> failure();

    /**
     * Tells whether a worker took the call up.
     *
     * @return whether {@link AsyncCallListener#started} was reported
     */
    boolean started();

    /**
     * Tells whether the call was {@linkplain Async.WhenBusy merged} with another.
     *
     * @return whether the outcome is that of the call which ran instead
     * @since 1.1
     */
    default boolean merged() {
      return false;
    }

    /**
     * The time spent waiting for a commit, a time, a key, a limit or a thread.
     *
     * @return the time from the call to its start, or to its end if it never started
     */
    Duration waitingTime();

    /**
     * The time spent in the body, in the stage that it returned, and between attempts.
     *
     * @return the time from the start to the outcome; zero if the call never started
     */
    Duration runningTime();
  }
}
