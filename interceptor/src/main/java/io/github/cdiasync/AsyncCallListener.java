package io.github.cdiasync;

import java.time.Duration;
import java.util.Optional;

/**
 * Hears of every call. Each bean of this type is told, the lowest {@code @Priority} first.
 *
 * <p>For one call the order is {@link #submitted}, {@link #started} if it gets that far, and {@link
 * #ended}, never overlapping. Listeners hear of many calls at once, on the threads that make, run
 * and end them, so keep them thread-safe and quick. An exception from one is logged and does the
 * call no harm.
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
     * The time spent waiting for a commit, a limit or a thread.
     *
     * @return the time from the call to its start, or to its end if it never started
     */
    Duration waitingTime();

    /**
     * The time spent in the body and in the stage that it returned.
     *
     * @return the time from the start to the outcome; zero if the call never started
     */
    Duration runningTime();
  }
}
