package io.github.cdiasync.internal.pool;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.Condition;

/**
 * How many calls may wait for an executor, in the queue of a pool or of a concurrency limit.
 *
 * @param executorName the name under which the two values are set
 * @param queueSize the most that may wait
 * @param waitWhenFull whether a caller blocks for room, or is refused
 */
public record Capacity(String executorName, int queueSize, boolean waitWhenFull) {

  /** The refusal for a full queue, with the settings that would avoid it. */
  public RejectedExecutionException full(String what) {
    return new RejectedExecutionException(
        what
            + " is full ("
            + queueSize
            + " waiting). Raise "
            + key("queue-size")
            + ", or set "
            + key("when-full")
            + "=wait to make callers block for room");
  }

  /** The refusal for a thread that would block for room which only it can make. */
  public RejectedExecutionException wouldBlockItself(String what, Object blocked) {
    return new RejectedExecutionException(
        what
            + " is full ("
            + queueSize
            + " waiting), and the caller, "
            + blocked
            + ", would block for room that it may have to make itself. Raise "
            + key("queue-size")
            + ", or give one of the two methods another executor");
  }

  /** Blocks until signalled. An interrupt refuses the call and stays set. */
  @SuppressWarnings("WaitNotInLoop") // Each caller loops on its own condition.
  public static void await(Condition room) {
    try {
      room.await();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new RejectedExecutionException(
          "the caller was interrupted while it waited for room", interrupted);
    }
  }

  private String key(String setting) {
    return "cdi-async.executor." + executorName + "." + setting;
  }
}
