package io.github.cdiasync.internal.pool;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.jvm.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A job that runs at most once, and whose interrupt never reaches the next job of its thread.
 *
 * <pre>
 * WAITING -> RUNNING -----------------------------------> RETURNED
 *    |          '-> INTERRUPTING -> INTERRUPTED ------------^
 *    '-> SKIPPED (it has not started, and never will)
 * </pre>
 *
 * The worker is interrupted only in INTERRUPTING, and cannot leave that phase by itself. So it
 * always knows of an interrupt, and clears it on its way to RETURNED. A waiting job can be FROZEN
 * for a moment, in which it neither starts nor is skipped.
 */
public abstract class InterruptibleJob extends Job {
  private static final byte FROZEN = -1;
  private static final byte WAITING = 0;
  private static final byte SKIPPED = 1;
  private static final byte RUNNING = 2;
  private static final byte INTERRUPTING = 3;
  private static final byte INTERRUPTED = 4;
  private static final byte RETURNED = 5;

  private static final VarHandle PHASE = Fields.handle(MethodHandles.lookup(), "phase", byte.class);

  private volatile byte phase;

  /** Written before the phase leaves WAITING. */
  private @Nullable Thread worker;

  /** Makes this thread the worker, unless the job has been started or skipped. */
  protected final boolean start() {
    if (!isWaiting()) {
      return false;
    }
    worker = Thread.currentThread();
    return leaveWaiting(RUNNING);
  }

  /** Keeps the job from starting. Only the first caller that is in time gets true. */
  protected final boolean preventStart() {
    return leaveWaiting(SKIPPED);
  }

  /** Keeps a waiting job as it is until {@link #unfreeze}, which must follow at once. */
  protected final boolean freeze() {
    return leaveWaiting(FROZEN);
  }

  protected final void unfreeze() {
    phase = WAITING;
  }

  private boolean leaveWaiting(byte next) {
    while (isWaiting()) {
      if (PHASE.compareAndSet(this, WAITING, next)) {
        return true;
      }
      Thread.onSpinWait();
    }
    return false;
  }

  /** Interrupts the worker if the job is running. */
  public final void interrupt() {
    if (PHASE.compareAndSet(this, RUNNING, INTERRUPTING)
        || PHASE.compareAndSet(this, INTERRUPTED, INTERRUPTING)) {
      try {
        requireNonNull(worker).interrupt();
      } finally {
        phase = INTERRUPTED;
      }
    }
  }

  /** The worker ends the time in which it may be interrupted, and clears an interrupt of ours. */
  public final void holdOffInterrupts() {
    while (phase != RETURNED && !PHASE.compareAndSet(this, RUNNING, RETURNED)) {
      if (PHASE.compareAndSet(this, INTERRUPTED, RETURNED)) {
        Thread.interrupted();
      } else {
        LockSupport.parkNanos(1_000);
      }
    }
  }

  /** The worker undoes {@link #holdOffInterrupts}. Returns false if there was nothing to undo. */
  protected final boolean resume() {
    return PHASE.compareAndSet(this, RETURNED, RUNNING);
  }

  /** The worker has returned, and has nothing more to do for the job. */
  protected final void forgetWorker() {
    worker = null;
  }

  public final boolean isWaiting() {
    return phase <= WAITING;
  }

  public final boolean isSkipped() {
    return phase == SKIPPED;
  }

  /** The worker, for as long as it may be interrupted. */
  public final @Nullable Thread runningOn() {
    int now = phase;
    return now >= RUNNING && now != RETURNED ? worker : null;
  }

  /** The worker, also while it tidies up. This is only a hint, since it is not synchronised. */
  public final @Nullable Thread worker() {
    return worker;
  }
}
