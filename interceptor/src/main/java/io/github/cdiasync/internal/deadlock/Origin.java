package io.github.cdiasync.internal.deadlock;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The threads that may be waiting for a piece of work: the one that made it, the one that made the
 * maker's work, and so on, and those whose work is queued behind it. A thread counts until it
 * leaves the work that it was in.
 */
public final class Origin {
  /** The first is that of the thread that made this origin. */
  private final List<Stay> stays;

  public Origin(@Nullable Origin parent) {
    stays = new ArrayList<>(parent == null ? 1 : parent.stays.size() + 1);
    stays.add(new Stay());
    if (parent != null) {
      for (Stay stay : parent.stays) {
        // Work that keeps making more work must not build an endless list.
        if (stay.thread != null) {
          stays.add(stay);
        }
      }
    }
  }

  private Origin(List<Stay> some, List<Stay> others) {
    stays = new ArrayList<>(some);
    others.stream().filter(stay -> stay.thread != null).forEach(stays::add);
  }

  /** The thread has left the work that it was in. */
  public void close() {
    stays.get(0).thread = null;
  }

  /** The threads of both. It is {@code known} itself if that lacks none. */
  static Origin union(@Nullable Origin known, Origin more) {
    if (known == null || known == more) {
      return more;
    }
    List<Stay> all = new ArrayList<>(more.stays);
    all.removeIf(stay -> stay.thread == null || known.stays.contains(stay));
    return all.isEmpty() ? known : new Origin(all, known.stays);
  }

  static boolean leadsTo(@Nullable Origin origin, Predicate<Thread> threads) {
    for (Stay stay : origin == null ? List.<Stay>of() : origin.stays) {
      Thread thread = stay.thread;
      if (thread != null && threads.test(thread)) {
        return true;
      }
    }
    return false;
  }

  private static final class Stay {
    volatile @Nullable Thread thread = Thread.currentThread();
  }
}
