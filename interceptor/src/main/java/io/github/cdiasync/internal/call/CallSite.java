package io.github.cdiasync.internal.call;

import io.github.cdiasync.internal.text.Stacks;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/** The caller's stack, which a failure carries as a suppressed exception. */
final class CallSite extends Exception {
  private static final long serialVersionUID = 1L;

  /** An exception that is kept and thrown again and again must not grow without end. */
  private static final int MOST_PER_FAILURE = 16;

  private final AtomicBoolean added = new AtomicBoolean();

  CallSite(String call) {
    super(call + " was called from here");
  }

  void addTo(Throwable failure, Stacks stacks) {
    if (added.compareAndSet(false, true) && hasRoom(failure)) {
      setStackTrace(stacks.fromCaller(getStackTrace()));
      failure.addSuppressed(this);
    }
  }

  private static boolean hasRoom(Throwable failure) {
    return Arrays.stream(failure.getSuppressed()).filter(CallSite.class::isInstance).count()
        < MOST_PER_FAILURE;
  }
}
