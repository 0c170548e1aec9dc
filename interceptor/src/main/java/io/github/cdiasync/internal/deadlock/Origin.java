package io.github.cdiasync.internal.deadlock;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The threads that may be waiting for a piece of work: the one that made it, the one that made the
 * maker's work, and so on, and those whose work is queued behind it. A thread counts until it
 * leaves the work that it was in.
 */
public final class Origin {
  /** The first is the stay of the thread that made this origin. */
  private final List<Part> parts;

  public Origin(@Nullable Origin parent) {
    parts = new ArrayList<>(parent == null ? 1 : parent.parts.size() + 1);
    parts.add(new Stay());
    if (parent != null) {
      for (Part part : parent.parts) {
        // Work that keeps making more work must not build an endless list.
        if (part.isOpen()) {
          parts.add(part);
        }
      }
    }
  }

  private Origin(List<Part> some, List<Part> others) {
    parts = new ArrayList<>(some);
    others.stream().filter(Part::isOpen).forEach(parts::add);
  }

  /** The thread has left the work that it was in. */
  public void close() {
    parts.get(0).close();
  }

  /** The threads of both. It is {@code known} itself if that lacks none. */
  static Origin union(@Nullable Origin known, Origin more) {
    if (known == null || known == more) {
      return more;
    }
    List<Part> all = new ArrayList<>(more.parts);
    Collection<Part> old = all.size() > 8 ? new HashSet<>(known.parts) : known.parts;
    all.removeIf(part -> !part.isOpen() || old.contains(part));
    return all.isEmpty() ? known : new Origin(all, known.parts);
  }

  static boolean leadsTo(@Nullable Origin origin, Predicate<Thread> threads) {
    Set<Group> seen = new HashSet<>();
    Deque<Group> left = new ArrayDeque<>(1);
    Collection<Part> parts = origin == null ? null : origin.parts;
    for (; parts != null; parts = left.isEmpty() ? null : left.pop().members) {
      for (Part part : parts) {
        Thread thread = part instanceof Stay stay ? stay.thread : null;
        if (thread != null && threads.test(thread)) {
          return true;
        }
        if (part instanceof Group group && seen.add(group)) {
          left.push(group);
        }
      }
    }
    return false;
  }

  private interface Part {
    boolean isOpen();

    void close();
  }

  private static final class Stay implements Part {
    volatile @Nullable Thread thread = Thread.currentThread();

    @Override
    public boolean isOpen() {
      return thread != null;
    }

    @Override
    public void close() {
      thread = null;
    }
  }

  /**
   * The threads behind one queue. They can be thousands, so origins share this object and do not
   * copy them. Only one thread at a time may change it.
   */
  static final class Group implements Part {
    final Origin origin = new Origin(List.of(this), List.of());

    private final Set<Part> members = ConcurrentHashMap.newKeySet();
    private int sizeAfterCleaning;
    private volatile boolean open = true;

    void add(Origin more) {
      members.addAll(more.parts);
      if (members.size() > 2 * sizeAfterCleaning) {
        members.removeIf(part -> !part.isOpen());
        sizeAfterCleaning = members.size();
      }
    }

    @Override
    public boolean isOpen() {
      return open;
    }

    @Override
    public void close() {
      open = false;
      members.clear();
    }
  }
}
