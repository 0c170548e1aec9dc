package io.github.cdiasync.internal.engine;

import org.jspecify.annotations.Nullable;

/**
 * Knows what asynchronous work each thread is in. A thread that is in none holds nothing of ours.
 */
final class Frames {
  private static final int DEEP = 32;

  @SuppressWarnings("ThreadLocalUsage") // One for each application, which a static could not be.
  private final ThreadLocal<@Nullable Frame> current = new ThreadLocal<>();

  @Nullable Frame current() {
    return current.get();
  }

  /**
   * Whether to go on in another thread. Where each call returns the next one's future, an outcome
   * or a cancel passes from call to call, each inside the last, and would overflow the stack.
   */
  boolean isDeep() {
    int depth = 0;
    for (Frame frame = current.get(); frame != null && depth < DEEP; frame = frame.outer) {
      depth++;
    }
    return depth == DEEP;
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
