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
  private @Nullable Set<Object> entries;

  private @Nullable Origin threads;

  /** Notes the queue's entry for the work, and tells whether that has added a thread. */
  public boolean add(Object entry, Waitable work) {
    Origin more = work.origin();
    if (more == null) {
      return false;
    }
    if (entries == null) {
      entries = new HashSet<>();
    }
    entries.add(entry);
    Origin before = threads;
    threads = Origin.union(before, more);
    return threads != before;
  }

  /** The entry has left the queue. */
  public void remove(Object entry) {
    if (entries != null && entries.remove(entry) && entries.isEmpty()) {
      entries = null;
      threads = null;
    }
  }

  /** The threads wait for this work too. It has just left the queue, and is on its way. */
  public void need(Waitable ahead) {
    ahead.markNeeded(threads);
  }
}
