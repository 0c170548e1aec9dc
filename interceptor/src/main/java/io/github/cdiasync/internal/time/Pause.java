package io.github.cdiasync.internal.time;

import java.util.concurrent.TimeUnit;

/** How a thread that polls passes the time between two looks. It may return early. */
@FunctionalInterface
public interface Pause {
  Pause SLEEP = TimeUnit.NANOSECONDS::sleep;

  void forNanos(long nanos) throws InterruptedException;
}
