package io.github.cdiasync.internal.time;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** The moment at which a wait gives up. */
public final class Deadline {
  private final long start = System.nanoTime();
  private final long limit;

  private Deadline(long limit) {
    this.limit = limit;
  }

  /** A deadline that is {@code limit} from now. Any duration is safe, however long or negative. */
  public static Deadline after(Duration limit) {
    return new Deadline(Math.max(0, TimeUnit.NANOSECONDS.convert(limit)));
  }

  public long nanosLeft() {
    return limit - (System.nanoTime() - start);
  }

  public boolean passed() {
    return nanosLeft() <= 0;
  }
}
