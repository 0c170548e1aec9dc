package io.github.cdiasync.jdbc.internal;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides when to ask the database for calls, and for which. A node claims only what it can hand to
 * an executor at once, so every claimed call gets heartbeats, and the rest stay for other nodes.
 */
final class Demand {
  /** How often {@link #claim} is called when nothing wakes it. */
  static final Duration TICK = Duration.ofMillis(50);

  // The pauses between two looks for calls of other nodes. Each ends just before a tick.
  private static final Duration WHILE_BUSY = Duration.ofMillis(90);
  private static final Duration WHILE_IDLE = Duration.ofMillis(240);
  private static final Duration STAYS_BUSY = Duration.ofMinutes(1);
  private static final Duration AFTER_A_FAILURE = Duration.ofSeconds(1);

  /** How long a free consumer waits for others to become free, so that one query serves them. */
  private static final Duration LINGER = Duration.ofMillis(5);

  /** The consumers of the methods that share a bottleneck. */
  private record Group(int size, Semaphore free, List<Line> lines) {}

  private static final class Line {
    final DurableMethod method;
    final Group group;
    final AtomicBoolean mayBeDue = new AtomicBoolean(true);
    volatile boolean paused;
    int parkedLastTime;

    Line(DurableMethod method, Group group) {
      this.method = method;
      this.group = group;
    }
  }

  private final Map<String, Line> lines = new HashMap<>();
  private final Collection<Group> groups;
  private final Timer timer;
  private final Contact contact;
  private final Runnable trigger;
  private final Consumer<String> onPause;
  private final AtomicBoolean lingering = new AtomicBoolean();

  private final AtomicBoolean pausesChanged = new AtomicBoolean();

  // Only db-scheduler's polling thread uses these.
  private Deadline nextLook = Deadline.after(Duration.ZERO);
  private Deadline busy = Deadline.after(Duration.ZERO);
  private @Nullable Deadline outage;

  /**
   * Takes what makes db-scheduler call {@link #claim} now, and what gives the claimed calls of a
   * paused method back.
   */
  Demand(
      Collection<DurableMethod> methods,
      int consumers,
      Settings settings,
      Timer timer,
      Contact contact,
      Runnable trigger,
      Consumer<String> onPause) {
    this.onPause = onPause;
    this.timer = timer;
    this.contact = contact;
    this.trigger = trigger;
    Map<Object, Group> byBottleneck = new HashMap<>();
    for (DurableMethod method : methods) {
      int size = method.mostAtOnce(consumers, settings);
      Group group =
          byBottleneck.computeIfAbsent(
              method.bottleneck(),
              first -> new Group(size, new Semaphore(size), new CopyOnWriteArrayList<>()));
      Line line = new Line(method, group);
      group.lines.add(line);
      lines.put(method.name(), line);
    }
    groups = byBottleneck.values();
  }

  int consumers() {
    return groups.stream().mapToInt(Group::size).sum();
  }

  /** A call of the named method is due. */
  void wake(String name) {
    Line line = lines.get(name);
    if (line != null && !line.mayBeDue.getAndSet(true)) {
      refill(line.group);
    }
  }

  /**
   * This node has paused or resumed a method. It claims nothing more before it has looked again.
   */
  void pausesChanged() {
    pausesChanged.set(true);
    trigger.run();
  }

  /** Whether the method may have due calls that wait because all its consumers here are busy. */
  boolean isBehind(String name) {
    Line line = requireNonNull(lines.get(name));
    return !line.paused && line.mayBeDue.get() && line.group.free.availablePermits() == 0;
  }

  /** This node is done with a call that it claimed. */
  void release(String name) {
    Group group = requireNonNull(lines.get(name)).group;
    group.free.release();
    if (group.lines.stream().anyMatch(line -> line.mayBeDue.get())) {
      refill(group);
    }
  }

  private void refill(Group group) {
    int free = group.free.availablePermits();
    if (2 * free >= group.size) {
      trigger.run();
    } else if (free > 0 && lingering.compareAndSet(false, true)) {
      try {
        timer.schedule(
            LINGER,
            () -> {
              lingering.set(false);
              trigger.run();
            });
      } catch (RejectedExecutionException stopped) {
        Log.debug("The next tick claims the calls", stopped);
      }
    }
  }

  /** Claims what the free consumers can take. It never throws, and warns once of each outage. */
  List<ClaimedRow> claim(Claims claims, KeyLines keys, Instant now) {
    List<ClaimedRow> claimed = new ArrayList<>();
    if (outage != null && !outage.passed()) {
      return claimed;
    }
    try {
      if (pausesChanged.getAndSet(false) || nextLook.passed()) {
        look(claims, now);
      }
      for (Group group : groups) {
        serve(group, claims, keys, claimed);
      }
      if (outage != null) {
        Log.info("Durable calls are being taken from the database again");
        outage = null;
      }
    } catch (RuntimeException failure) {
      if (outage == null) {
        Log.warn(
            "Durable calls cannot be taken from the database. They wait there, and this node keeps trying.",
            failure);
      }
      outage = Deadline.after(AFTER_A_FAILURE);
    }
    if (!claimed.isEmpty()) {
      busy = Deadline.after(STAYS_BUSY);
    }
    return claimed;
  }

  private void look(Claims claims, Instant now) {
    Claims.Look look = claims.look(List.copyOf(lines.keySet()), now);
    contact.check();
    lines.forEach(
        (name, line) -> {
          line.paused = look.paused().contains(name);
          if (line.paused && line.group.free.availablePermits() < line.group.size) {
            onPause.accept(name);
          }
          if (!line.paused && look.withDueCalls().contains(name)) {
            line.mayBeDue.set(true);
            busy = Deadline.after(STAYS_BUSY);
          }
        });
    nextLook = Deadline.after(busy.passed() ? WHILE_IDLE : WHILE_BUSY);
  }

  /** The method that was served goes to the back, so that none starves another. */
  private void serve(Group group, Claims claims, KeyLines keys, List<ClaimedRow> claimed) {
    Consumer<ClaimedRow> take =
        row -> {
          group.free.acquireUninterruptibly();
          claimed.add(row);
        };
    for (Line line : List.copyOf(group.lines)) {
      int free = group.free.availablePermits();
      if (free == 0 || !line.mayBeDue.getAndSet(false) || line.paused) {
        continue;
      }
      group.lines.add(line);
      group.lines.remove(line);
      Instant asOf =
          Instant.now(); // After the flag, or a call that has just set it could be missed.
      boolean more =
          line.method.options().isKeyed()
              ? claimInOrder(line, free, claims, keys, asOf, take)
              : claims.claimOldest(line.method.name(), free, asOf, take);
      if (more) {
        line.mayBeDue.set(true);
        refill(group);
      }
    }
  }

  /** While it finds calls to park, it looks at more of them each time. */
  private static boolean claimInOrder(
      Line line, int free, Claims claims, KeyLines keys, Instant now, Consumer<ClaimedRow> take) {
    KeyLines.Sorted sorted =
        keys.sortOut(line.method, free + 2 * line.parkedLastTime, now.toEpochMilli());
    line.parkedLastTime = sorted.parked();
    claims.claimThese(line.method.name(), sorted.ready().stream().limit(free).toList(), now, take);
    return sorted.more() || sorted.ready().size() > free;
  }
}
