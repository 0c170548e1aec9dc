package io.github.cdiasync.internal.deadlock;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The threads that may wait for work in one queue, and so for all that is ahead of that work. The
 * queue guards this object with its lock.
 */
public final class Waiters {
  /** Null while it would be empty, which it is for most queues. */
  private @Nullable Shared shared;

  /**
   * Notes the queue's entry for the work.
   *
   * @return the threads of this queue, with those that come later; null if the work has none
   */
  public @Nullable Origin add(Object entry, Waitable work) {
    Origin more = work.origin();
    if (more == null) {
      return null;
    }
    if (shared == null) {
      shared = new Shared(new HashSet<>(), new Origin.Group());
    }
    shared.entries.add(entry);
    shared.threads.add(more);
    return shared.threads.origin;
  }

  public boolean isEmpty() {
    return shared == null;
  }

  /** The entry has left the queue. */
  public void remove(Object entry) {
    if (shared != null && shared.entries.remove(entry) && shared.entries.isEmpty()) {
      shared.threads.close();
      shared = null;
    }
  }

  /** The threads wait for this work too. It has just left the queue, and is on its way. */
  public void need(Waitable ahead) {
    if (shared != null) {
      ahead.markNeeded(shared.threads.origin);
    }
  }

  private record Shared(Set<Object> entries, Origin.Group threads) {}
}
