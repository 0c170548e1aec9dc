package io.github.cdiasync.jms;

import io.github.cdiasync.extension.internal.spi.Setup;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.Extension;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** Replaces the timer of the checks for stalled calls, so that a test decides when they run. */
public class ManualStallChecks implements Extension {
  private final BlockingQueue<Runnable> scheduled = new LinkedBlockingQueue<>();

  void on(@Observes Setup setup) {
    setup.useStoreStallTimer(
        (delay, check) -> {
          scheduled.add(check);
          return () -> {};
        });
  }

  /** Runs so many checks. A check is over when it has scheduled the next one. */
  void run(int checks) {
    Runnable next = Probe.next(scheduled);
    for (int i = 0; i < checks; i++) {
      next.run();
      next = Probe.next(scheduled);
    }
    scheduled.add(next);
  }
}
