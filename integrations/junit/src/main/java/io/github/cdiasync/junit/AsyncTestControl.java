package io.github.cdiasync.junit;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import java.time.Duration;
import java.util.List;

/** Steers the calls of an {@link AsyncTest}. Inject it, or declare it as a test's parameter. */
public interface AsyncTestControl {

  /**
   * Lists the calls that have not started, whatever they wait for.
   *
   * @return the calls, oldest first
   */
  List<AsyncCall> waiting();

  /**
   * Runs the call that has been ready for longest, on this thread.
   *
   * @return that call
   * @throws AssertionError if no call is ready
   * @throws IllegalStateException unless the mode is {@link AsyncTest.Mode#MANUAL}
   */
  AsyncCall runNext();

  /**
   * Waits until no call is in flight, including calls that those calls make. In {@link
   * AsyncTest.Mode#MANUAL} mode it runs them. It skips the waits between retries, and does not wait
   * for a call that is not yet due.
   *
   * @throws AssertionError if the {@linkplain AsyncTest#timeout timeout} passes first
   * @throws IllegalStateException if this thread's stand-in transaction holds a call
   */
  void awaitIdle();

  /**
   * Waits for a {@code void} call to fail and for the observers to hear of it, and keeps that one
   * failure from failing the test. In {@link AsyncTest.Mode#MANUAL} mode it runs calls until then.
   *
   * @param type the class of the failure's cause, or a supertype
   * @return the oldest such failure that has not been expected yet
   * @throws AssertionError if all calls end without one, or the {@linkplain AsyncTest#timeout
   *     timeout} passes first
   */
  AsyncFailure expectFailure(Class<? extends Throwable> type);

  /**
   * Moves the clock of timeouts, retries, rates, delays and schedules on. When this returns, each
   * call whose time has run out has its outcome, and each that has become due has gone on.
   *
   * <p>In {@link AsyncTest.Mode#THREADS} mode real time counts too, except for schedules. There the
   * clock waits, at each step and for up to a second, until running calls have ended or blocked. In
   * the other modes only this method moves the clock.
   *
   * @param time how far to move it
   * @throws IllegalArgumentException if the time is negative
   */
  void advanceTime(Duration time);

  /**
   * Begins a stand-in transaction on this thread. It holds {@code afterCommit} calls and does
   * nothing else.
   *
   * @throws IllegalStateException if one is open, or if the container has real transactions
   */
  void begin();

  /**
   * Commits the stand-in transaction, which lets its calls go.
   *
   * @throws IllegalStateException if none is open on this thread
   */
  void commit();

  /**
   * Rolls the stand-in transaction back, so its calls never run.
   *
   * @throws IllegalStateException if none is open on this thread
   */
  void rollback();
}
