package io.github.cdiasync.internal.deadlock;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The threads that may be waiting for a piece of work: the one that made it, the one that made the
 * maker's work, and so on. A link counts until its thread leaves the work that it was in.
 */
public final class Origin {
  private volatile @Nullable Thread thread = Thread.currentThread();
  private volatile @Nullable Origin parent;

  public Origin(@Nullable Origin parent) {
    this.parent = parent;
    // Work that keeps making more work must not build an endless chain.
    for (Origin link = this; link != null; link = link.parent) {
      Origin next = link.parent;
      while (next != null && next.thread == null) {
        next = next.parent;
      }
      link.parent = next;
    }
  }

  /** The thread has left the work that it was in. */
  public void close() {
    thread = null;
  }

  static boolean leadsTo(@Nullable Origin first, Predicate<Thread> threads) {
    for (Origin link = first; link != null; link = link.parent) {
      Thread thread = link.thread;
      if (thread != null && threads.test(thread)) {
        return true;
      }
    }
    return false;
  }
}
