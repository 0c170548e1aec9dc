package io.github.cdiasync.durable.internal.delivery;

import io.github.cdiasync.internal.time.Deadline;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Finds which of several calls kills the node. A crash counts against every call that the node
 * holds, so calls that have been cut off repeatedly run one at a time. The other suspects go back
 * to the store. If they waited on the node, the next crash would count against them too.
 */
final class CrashSuspects {
  /** Any restart causes one cut-off, so a call is a suspect only from the second. */
  private static final int CUT_OFFS = 2;

  private static final Duration NEXT_TURN = Duration.ofSeconds(2);

  /** After a restart the suspects arrive together. The first waits for the others to leave. */
  private static final Duration QUIET = Duration.ofMillis(300);

  private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);
  private static final long POLL_MILLIS = 20;

  private final Semaphore turn = new Semaphore(1);
  private final AtomicInteger leaving = new AtomicInteger();
  private volatile Deadline quiet = Deadline.after(QUIET);

  /** Runs the call, or sends it back if it is a suspect and another one is running. */
  Disposition run(TakenCall taken, Supplier<Disposition> call) {
    if (taken.cutOffs() < CUT_OFFS) {
      return call.get();
    }
    if (!turn.tryAcquire()) {
      leaving.incrementAndGet();
      return Disposition.of(Disposition.Kind.POSTPONE, taken.attempt(), NEXT_TURN)
          .whenStored(this::left)
          .whenNotStored(this::left);
    }
    try {
      quiet = Deadline.after(QUIET);
      Deadline limit = Deadline.after(LONGEST_WAIT);
      while ((leaving.get() > 0 || !quiet.passed()) && !limit.passed()) {
        if (!taken.pause(POLL_MILLIS)) {
          return Disposition.of(Disposition.Kind.POSTPONE, taken.attempt(), Duration.ZERO);
        }
      }
      return call.get();
    } finally {
      turn.release();
    }
  }

  private void left() {
    quiet = Deadline.after(QUIET);
    leaving.decrementAndGet();
  }
}
