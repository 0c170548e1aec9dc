package io.github.cdiasync.internal.stages;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Pausable;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.text.Log;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a method's attempts while it is paused. They hold their key, and no permit or thread. */
public final class PauseGate implements Pausable {
  private static final Duration WHILE_FULL = Duration.ofMillis(100);

  private final Engine engine;
  private final QueueLimit room;
  private final Supplier<Snapshot> context;
  private final Stage next;

  // Guarded by this. Those that were taken back are older, so they go on first.
  private final Map<Attempt, Snapshot> takenBack = new LinkedHashMap<>();
  private final Map<Attempt, Snapshot> arrived = new LinkedHashMap<>();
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
    holding = true;
    paused = true;
    if (!knownToShutdown) {
      knownToShutdown = true;
      engine.endAtShutdown(time -> heldByThePause());
    }
  }

  private synchronized List<Attempt> heldByThePause() {
    return paused
        ? Stream.concat(takenBack.keySet().stream(), arrived.keySet().stream()).toList()
        : List.of();
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    if (holding) {
      room.admit(attempt, onCaller);
      hold(attempt, context.get(), false);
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
    try {
      attempt.leave(next);
      hold(attempt, context.get(), true);
      release();
    } catch (RuntimeException noContext) {
      attempt.reject(noContext);
    }
    return true;
  }

  private synchronized void hold(Attempt attempt, Snapshot callers, boolean isBack) {
    holding = true; // Before the test, since ended() reads it without the lock.
    if (!attempt.isEnded()) {
      attempt.admit();
      attempt.waitIn(this);
      (isBack ? takenBack : arrived).put(attempt, callers);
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
        hold(first.getKey(), first.getValue(), true);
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
    Map<Attempt, Snapshot> queue = takenBack.isEmpty() ? arrived : takenBack;
    if (paused || queue.isEmpty()) {
      releasing = false;
      holding = paused;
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
        if (takenBack.remove(attempt) != null || arrived.remove(attempt) != null) {
          room.count(-1);
        }
      }
    }
  }
}
