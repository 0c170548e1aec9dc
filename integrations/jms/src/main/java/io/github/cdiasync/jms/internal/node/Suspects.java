package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.jms.internal.broker.Letter;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Finds which of several calls kills the node. A crash counts against every call that the node
 * holds, so calls that have been cut off repeatedly run one at a time. The others must not wait on
 * the node, where the next crash would count against them too. They go back to the broker.
 */
final class Suspects {
  /** One cut-off is what any restart causes. */
  private static final int CUT_OFFS = 2;

  private static final Duration NEXT_TURN = Duration.ofSeconds(2);

  /** After a restart the suspects arrive together. The first waits for the others to leave. */
  private static final Duration QUIET = Duration.ofMillis(300);

  private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);
  private static final long LOOK_MILLIS = 20;

  private final Semaphore turn = new Semaphore(1);
  private final AtomicInteger leaving = new AtomicInteger();
  private volatile Deadline quiet = Deadline.after(QUIET);

  /** Runs the call, or sends it back if it is a suspect and another one is running. */
  Verdict run(Letter letter, int attempt, Dispatcher.Shift shift, Supplier<Verdict> call) {
    if (letter.cutOffs() < CUT_OFFS) {
      return call.get();
    }
    if (!turn.tryAcquire()) {
      leaving.incrementAndGet();
      return new Verdict(letter.postponed(attempt, NEXT_TURN), this::left, this::left);
    }
    try {
      quiet = Deadline.after(QUIET);
      Deadline limit = Deadline.after(LONGEST_WAIT);
      while ((leaving.get() > 0 || !quiet.passed()) && !limit.passed()) {
        if (!shift.pause(LOOK_MILLIS)) {
          return new Verdict(letter.postponed(attempt, Duration.ZERO), () -> {});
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
