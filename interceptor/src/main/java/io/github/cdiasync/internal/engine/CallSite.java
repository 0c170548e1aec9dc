package io.github.cdiasync.internal.engine;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/** The caller's stack, which a failure carries as a suppressed exception. */
final class CallSite extends Exception {
  private static final long serialVersionUID = 1L;

  private final AtomicBoolean added = new AtomicBoolean();

  CallSite(String call) {
    super(call + " was called from here");
  }

  void addTo(Throwable failure) {
    if (added.compareAndSet(false, true)) {
      setStackTrace(
          Arrays.stream(getStackTrace())
              .dropWhile(frame -> frame.getClassName().startsWith("io.github.cdiasync.internal."))
              .toArray(StackTraceElement[]::new));
      failure.addSuppressed(this);
    }
  }
}
