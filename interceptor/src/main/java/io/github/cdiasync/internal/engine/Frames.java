package io.github.cdiasync.internal.engine;

import org.jspecify.annotations.Nullable;

/**
 * Knows what asynchronous work each thread is in. A thread that is in none holds nothing of ours.
 */
final class Frames {
  @SuppressWarnings("ThreadLocalUsage") // One for each application, which a static could not be.
  private final ThreadLocal<@Nullable Frame> current = new ThreadLocal<>();

  @Nullable Frame current() {
    return current.get();
  }

  /** Enters a call, as its worker or to deliver its outcome. */
  Frame enter(Call call, boolean asWorker) {
    return push(new Frame(current.get(), call, asWorker, call.origin, call.madeInFailureHandling));
  }

  /** Enters a call to deliver its outcome; returns null if this thread is in that call already. */
  @Nullable Frame enterUnlessIn(Call call) {
    Frame frame = current.get();
    return frame != null && frame.call == call ? null : enter(call, false);
  }

  /** Enters a task that is not a call. */
  Frame enterTask(@Nullable Origin origin, boolean handlingFailure) {
    return push(new Frame(current.get(), null, false, origin, handlingFailure));
  }

  void exit(Frame frame) {
    frame.close();
    current.set(frame.outer);
  }

  private Frame push(Frame frame) {
    current.set(frame);
    return frame;
  }
}
