package io.github.cdiasync.internal.pool;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;

/**
 * How many calls may wait for an executor.
 *
 * @param executorName the name under which the next two values are set
 * @param queueSize the most that may wait
 * @param waitWhenFull whether a caller blocks for room, or is refused
 * @param deferred the number of calls that wait for a time, a key, a rate or a retry
 */
public record Capacity(
    String executorName, int queueSize, boolean waitWhenFull, AtomicInteger deferred) {
  public Capacity(String executorName, int queueSize, boolean waitWhenFull) {
    this(executorName, queueSize, waitWhenFull, new AtomicInteger());
  }

  /**
   * Whether there is no room for a call that would wait behind {@code queued} others. A negative
   * number means that it need not wait. Deferred calls count, unless the caller would block: they
   * may not leave for days.
   */
  public boolean isFull(long queued) {
    return queued >= 0 && queued + (waitWhenFull ? 0 : deferred.get()) >= queueSize;
  }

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
