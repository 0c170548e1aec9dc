package io.github.cdiasync;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * What {@link AsyncAdmin} knew of a call when it was asked. Its {@code toString()} shows no key.
 *
 * @since 1.1
 */
public interface CallInfo {
  /**
   * Identifies the call.
   *
   * @return as {@link CurrentCall#id()}
   */
  String id();

  /**
   * Names the method.
   *
   * @return such as {@code com.example.Mailer.send(Order)}; the stored name, if this node has no
   *     such method
   */
  String method();

  /**
   * The call's {@link Async.Key}.
   *
   * @return the key as text; empty if it has none
   */
  Optional<String> key();

  /**
   * Tells how far the call is.
   *
   * @return the state
   */
  State state();

  /**
   * Says what keeps the call from running.
   *
   * @return words for people, such as "its key"
   */
  Optional<String> waitsFor();

  /**
   * Tells the call's age.
   *
   * @return when it was made; for a dead letter in a broker, when it failed
   */
  Instant madeAt();

  /**
   * Tells when a scheduled or retrying call may start.
   *
   * @return empty in other states
   */
  Optional<Instant> dueAt();

  /**
   * Tells which attempt runs or is next, or was the last of a dead letter.
   *
   * @return 1 for the first; 0 if a broker has not kept the number
   */
  int attempt();

  /**
   * What a running body last gave to {@link CurrentCall#progress}.
   *
   * @return empty if it gave nothing
   */
  Optional<Progress> progress();

  /**
   * Names the node that runs a call from the database.
   *
   * @return empty for other calls
   */
  Optional<String> node();

  /**
   * Names the thread that runs the body.
   *
   * @return empty if none does
   */
  Optional<String> thread();

  /**
   * Lists the last ten attempts that failed.
   *
   * @return them, oldest first
   */
  List<Failure> failures();

  /**
   * The stack trace of the last failure. Only {@link AsyncAdmin#find(String)} reads it.
   *
   * @return empty if none is kept
   */
  Optional<String> stackTrace();

  /**
   * The states of a call. One that has succeeded, was cancelled, or has failed in memory is gone.
   */
  enum State {
    /** Its delay or its time has not come. */
    SCHEDULED,
    /** It waits for a commit, its key, a limit, a thread or the end of a pause. */
    WAITING,
    /** Its body runs, or the stage that it returned is not complete, or a node has taken it. */
    RUNNING,
    /** An attempt has failed, and the next is not yet due. */
    RETRYING,
    /** It is a durable call that gets no further attempt: a dead letter. */
    DEAD
  }

  /**
   * How much of its work a body has done.
   *
   * @param done how much is done
   * @param total how much there is in all; 0 if that is not known
   */
  record Progress(long done, long total) {
    @Override
    public String toString() {
      return total == 0 ? "" + done : done + " of " + total;
    }
  }

  /**
   * An attempt that failed.
   *
   * @param attempt its number
   * @param at when it failed
   * @param error the exception's class and the start of its message, on one line
   */
  record Failure(int attempt, Instant at, String error) {}
}
