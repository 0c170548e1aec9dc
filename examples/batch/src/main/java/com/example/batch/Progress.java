package com.example.batch;

import io.github.cdiasync.AsyncMonitor;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the uploads that have ended, and redraws one line at every fifth percent. */
@ApplicationScoped
public class Progress {
  private final AtomicLong ended = new AtomicLong();
  private final AtomicLong failed = new AtomicLong();
  private volatile long total;

  @Inject AsyncMonitor monitor;

  public void expect(long records) {
    total = records;
  }

  /** Notes one upload. Its failure is null if it succeeded. */
  public void ended(Throwable failure) {
    if (failure != null && failed.getAndIncrement() == 0) {
      failure.printStackTrace();
    }
    long count = ended.incrementAndGet();
    if (count * 20 / total != (count - 1) * 20 / total) {
      draw(count);
    }
  }

  private void draw(long count) {
    System.gc(); // Only so that the figure shows what is kept, not what awaits collection.
    Runtime jvm = Runtime.getRuntime();
    System.out.print(
        String.format(
            Locale.ROOT,
            "\r%3d%%  %,d of %,d ended, %,d failed, %4d in flight, heap %3d MB%s",
            count * 100 / total,
            count,
            total,
            failed.get(),
            monitor.inFlight(),
            (jvm.totalMemory() - jvm.freeMemory()) >> 20,
            count == total ? System.lineSeparator() : ""));
    System.out.flush();
  }
}
