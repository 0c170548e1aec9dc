package io.github.cdiasync.internal.call;

import io.github.cdiasync.internal.deadlock.Waitable;
import org.jspecify.annotations.Nullable;

/** Knows what asynchronous work each thread is in. A thread that is in none holds no frame. */
public final class Frames {
  private static final int DEEP = 32;

  @SuppressWarnings("ThreadLocalUsage") // One for each application, which a static could not be.
  private final ThreadLocal<@Nullable Frame> current = new ThreadLocal<>();

  public @Nullable Frame current() {
    return current.get();
  }

  /**
   * Whether to go on in another thread. If each call returns the next one's future, an outcome or a
   * cancel passes from call to call, each inside the last, and would overflow the stack.
   */
  boolean isDeep() {
    int depth = 0;
    for (Frame frame = current.get(); frame != null && depth < DEEP; frame = frame.outer) {
      depth++;
    }
    return depth == DEEP;
  }

  void enter(Frame frame) {
    current.set(frame);
  }

  /** Enters work that is not a call's body. */
  public Frame enter(@Nullable Waitable work, boolean handlingFailure) {
    Frame frame = new Frame(current.get(), work, handlingFailure);
    enter(frame);
    return frame;
  }

  /** Enters a call to deliver its outcome. Returns null if this thread is in that call already. */
  @Nullable Frame enterUnlessIn(Call call) {
    Frame frame = current.get();
    return frame != null && frame.call() == call ? null : enter(call, call.madeInFailureHandling);
  }

  public void exit(Frame frame) {
    frame.close();
    current.set(frame.outer);
  }
}
