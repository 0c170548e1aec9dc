package io.github.cdiasync;

import java.time.Duration;

/** The bean to inject for a view of the application's asynchronous calls. */
public interface AsyncMonitor {

  /**
   * Counts the calls in flight. A call is in flight until its body has returned and its outcome has
   * been delivered, so the count can trail a future's completion by a moment. A call that is not
   * yet due is not in flight.
   *
   * @return the number of calls
   */
  int inFlight();

  /**
   * Waits until no call is in flight, including calls that those calls make. Durable calls that are
   * still in the broker do not count, and neither do calls that are not yet due.
   *
   * @throws IllegalStateException if the wait could never end: inside an asynchronous call, or
   *     inside a transaction that holds an {@code afterCommit} call. Also if the thread is
   *     interrupted; it then keeps its interrupt status
   */
  void awaitIdle();

  /**
   * Waits like {@link #awaitIdle()}, but no longer than a limit.
   *
   * @param limit the longest wait
   * @return whether no call was in flight before the limit passed
   * @throws IllegalStateException as {@link #awaitIdle()} does
   */
  boolean awaitIdle(Duration limit);

  /**
   * Reads the statistics for each method and executor.
   *
   * @return a snapshot that does not change
   */
  AsyncStats stats();
}
