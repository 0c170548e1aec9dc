package io.github.cdiasync.internal.stages;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Pausable;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.text.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a method's attempts while it is paused. They hold their key, and no permit or thread. */
public final class PauseGate implements Pausable {
  private static final Duration WHILE_FULL = Duration.ofMillis(100);

  private final Engine engine;
  private final QueueLimit room;
  private final Supplier<Snapshot> context;
  private final Stage next;

  /** How an attempt came here. Those of an earlier constant are older, so they go on first. */
  private enum Source {
    REFUSED,
    FROM_A_WORKER,
    FROM_A_QUEUE,
    ARRIVED
  }

  // Guarded by this.
  private final Map<Source, Map<Attempt, Snapshot>> held = new EnumMap<>(Source.class);
  private int takingBack;
  private boolean releasing;
  private boolean knownToShutdown;

  private volatile boolean paused;

  /** Stays true after a pause until all have gone on, so that a new call overtakes none. */
  private volatile boolean holding;

  /**
   * Makes a gate that is open.
   *
   * @param context captures what the executor would take from the thread that gives it an attempt
   */
  public PauseGate(Engine engine, Capacity capacity, Supplier<Snapshot> context, Stage next) {
    this.engine = engine;
    this.room = new QueueLimit(capacity);
    this.context = context;
    this.next = next;
  }

  @Override
  public Stage next() {
    return next;
  }

  @Override
  public Wait waitsFor() {
    return paused ? Wait.PAUSE : Wait.THREAD;
  }

  @Override
  public boolean isPaused() {
    return paused;
  }

  @Override
  public synchronized void pause() {
    if (!paused) { // What is left of the last pause is newer than all that this one takes back.
      Map<Attempt, Snapshot> left = new LinkedHashMap<>();
      held.values().forEach(left::putAll);
      held.clear();
      held.put(Source.ARRIVED, left);
    }
    holding = true;
    paused = true;
    if (!knownToShutdown) {
      knownToShutdown = true;
      engine.endAtShutdown(time -> heldByThePause());
    }
  }

  /** Includes those that have not come this far, such as the ones that wait for their key. */
  private List<Attempt> heldByThePause() {
    if (!paused) {
      return List.of();
    }
    return engine.calls().stream()
        .filter(call -> call.plan().gate().orElse(null) == this && !call.waitsForCommit())
        .map(Call::attempt)
        .filter(Attempt::isWaiting)
        .toList();
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    if (holding) {
      room.admit(attempt, onCaller);
      hold(attempt, context.get(), Source.ARRIVED);
      release();
    } else {
      next.accept(attempt, onCaller);
    }
  }

  @Override
  public boolean takeBack(Attempt attempt) {
    if (!paused) {
      return false;
    }
    synchronized (this) {
      if (!paused) {
        return false;
      }
      takingBack++;
    }
    try {
      hold(attempt, context.get(), Source.FROM_A_WORKER);
      List<Attempt> behind = withdrawFrom(next);
      // A call that can wait in such a queue has captured its own context.
      behind.forEach(each -> hold(each, Snapshot.NONE, Source.FROM_A_QUEUE));
      behind.forEach(each -> each.leave(next));
      attempt.leave(next);
    } catch (RuntimeException noContext) {
      attempt.reject(noContext);
    } finally {
      synchronized (this) {
        takingBack--;
      }
    }
    release();
    return true;
  }

  /** Attempts that stayed in the later queues would overtake the one that is taken back. */
  private static List<Attempt> withdrawFrom(Stage first) {
    List<Attempt> oldestFirst = new ArrayList<>();
    for (Stage stage = first; stage != null; stage = stage.next()) {
      oldestFirst.addAll(0, stage.withdrawWaiting());
    }
    return oldestFirst;
  }

  private synchronized void hold(Attempt attempt, Snapshot callers, Source source) {
    holding = true; // Before the test, since ended() reads it without the lock.
    if (!attempt.isEnded()) {
      attempt.admit();
      attempt.waitIn(this);
      held.computeIfAbsent(source, first -> new LinkedHashMap<>()).put(attempt, callers);
      room.count(1);
    }
  }

  @Override
  public void resume() {
    synchronized (this) {
      paused = false;
    }
    release();
  }

  private void release() {
    synchronized (this) {
      if (releasing) {
        return; // A second thread would spoil the order.
      }
      releasing = true;
    }
    releaseAll();
  }

  /** A server's executor may have less room than a pause has filled, so this goes at its pace. */
  private void releaseAll() {
    for (Map.Entry<Attempt, Snapshot> first = takeFirst(); first != null; first = takeFirst()) {
      if (!offer(first.getKey(), first.getValue())) {
        first.getKey().leave(next);
        hold(first.getKey(), first.getValue(), Source.REFUSED);
        try {
          engine.handOverTimer().schedule(WHILE_FULL, this::releaseAll);
        } catch (RejectedExecutionException stopped) {
          Log.debug("Shutdown ends the calls that a pause has held", stopped);
        }
        return;
      }
    }
  }

  private boolean offer(Attempt attempt, Snapshot callers) {
    AtomicBoolean taken = new AtomicBoolean(true);
    Stage unlessFull =
        (same, onCaller) -> {
          try {
            callers.run(() -> next.accept(same, false));
          } catch (RejectedExecutionException full) {
            taken.set(false);
          }
        };
    attempt.handOverWithoutRunning(unlessFull);
    return taken.get();
  }

  private synchronized Map.@Nullable Entry<Attempt, Snapshot> takeFirst() {
    Map<Attempt, Snapshot> queue =
        held.values().stream().filter(each -> !each.isEmpty()).findFirst().orElse(null);
    if (paused || takingBack > 0 || queue == null) {
      releasing = false;
      holding = paused || takingBack > 0;
      return null;
    }
    Attempt first = queue.keySet().iterator().next();
    room.count(-1);
    return Map.entry(first, requireNonNull(queue.remove(first)));
  }

  @Override
  public void ended(Attempt attempt) {
    if (holding && attempt.isSkipped()) {
      synchronized (this) {
        if (held.values().stream().anyMatch(queue -> queue.remove(attempt) != null)) {
          room.count(-1);
        }
      }
    }
  }
}
