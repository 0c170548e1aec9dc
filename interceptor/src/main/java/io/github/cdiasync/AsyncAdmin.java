package io.github.cdiasync;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The bean to inject to find, cancel, retry and pause calls.
 *
 * <pre>{@code
 * admin.cancel(CallQuery.of(Reminders.class, "remind").withKey(orderId));
 * admin.retry(CallQuery.of(Invoices.class, "issue"));
 * }</pre>
 *
 * <p>It sees the calls in this node's memory, all durable calls in the database, and the dead
 * letters of either store. Every action takes effect at once, outside the caller's transaction.
 *
 * <p>A method is named as in {@link CallQuery#withMethod}. A name that the application does not
 * know is an {@link IllegalArgumentException}, and a store that cannot be reached is an {@link
 * IllegalStateException}.
 *
 * @since 1.1
 */
public interface AsyncAdmin {
  /**
   * Finds one page of calls.
   *
   * @param query which calls
   * @param size the most calls on the page, from 1 to 1,000
   * @param after null for the first page, and then {@link Page#next()} of the page before
   * @return the page
   */
  Page find(CallQuery query, int size, @Nullable String after);

  /**
   * Finds one call, with its stack trace.
   *
   * @param id as {@link CallInfo#id()} and {@link CurrentCall#id()} give it
   * @return empty if the call has ended, unless it is a dead letter
   */
  Optional<CallInfo> find(String id);

  /**
   * Finds the call behind a future, for example to read its progress.
   *
   * @param future the {@code Future} or {@code CompletionStage} that an asynchronous method
   *     returned
   * @return empty if the call has ended
   */
  Optional<CallInfo> callOf(Object future);

  /**
   * Counts calls. In a large table that takes a while.
   *
   * @param query which calls
   * @return their number
   */
  long count(CallQuery query);

  /**
   * Cancels calls. One that waits never runs. One that runs is interrupted, on another node within
   * about a second, and is not tried again. No failure event is fired.
   *
   * @param query which calls; dead letters among them stay
   * @return how many were cancelled
   */
  long cancel(CallQuery query);

  /**
   * Runs dead letters again, oldest first. Each keeps its id, and starts at attempt 1.
   *
   * @param query which calls; only the dead letters among them are affected
   * @return how many were put back
   */
  long retry(CallQuery query);

  /**
   * Deletes dead letters.
   *
   * @param query which calls; only the dead letters among them are affected
   * @return how many were deleted
   */
  long delete(CallQuery query);

  /**
   * Keeps a method's calls from starting. New calls are accepted and wait, and running ones go on.
   * For calls in the database the pause holds on every node and across restarts. For others it
   * holds on this node, until that stops.
   *
   * @param method the method's name
   */
  void pause(String method);

  /**
   * Ends a {@link #pause}.
   *
   * @param method the method's name
   */
  void resume(String method);

  /**
   * Lists the paused methods.
   *
   * @return their names, as {@link CallInfo#method()} gives them
   */
  Set<String> paused();

  /**
   * Lists the schedules that this node has.
   *
   * @return them, ordered by method
   */
  List<Schedule> schedules();

  /**
   * Makes an extra run of a schedule. Its next regular run stays as it is.
   *
   * @param method the name of a method that has a schedule
   * @return false if a call of the method is still under way, so that none was made
   */
  boolean runNow(String method);

  /**
   * Some calls. They are read one after another, so one that changes its state meanwhile may be
   * missing, or be on two pages.
   *
   * @param calls those in memory first, and dead letters last
   * @param next where the next page begins; empty on the last
   */
  record Page(List<CallInfo> calls, Optional<String> next) {}

  /**
   * One schedule.
   *
   * @param method the method's name
   * @param definition when it runs, in words
   * @param lastRun when it last made a call; for a schedule in memory, since this node started
   * @param nextRun when it is due
   */
  record Schedule(String method, String definition, Optional<Instant> lastRun, Instant nextRun) {}
}
