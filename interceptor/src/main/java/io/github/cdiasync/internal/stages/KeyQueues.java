package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One queue for each key that is in use, from which calls go on one at a time. A bean's keyed
 * methods share it.
 */
public final class KeyQueues {
  /** Guarded by this. */
  private final Map<@Nullable Object, Turn> turns = new HashMap<>();

  /** The stage in which a method's calls wait for their key before they go on to {@code next}. */
  public Stage before(Stage next, Capacity capacity) {
    return new KeyStage(next, new QueueLimit(capacity));
  }

  /** Whether the call has its key, and no other call waits for that. */
  synchronized boolean isAlone(Call call) {
    Turn turn = turns.get(call.invocation().key());
    return turn != null && turn.holder.call() == call && turn.waiting().isEmpty();
  }

  private static final class Turn {
    /** The first attempt of the call that has the key. */
    Attempt holder;

    /** The newest waiting attempt that a worker may wait for. It then waits for the holder too. */
    @Nullable Attempt urgent;

    private @Nullable Map<Attempt, KeyStage> waiting;

    Turn(Attempt holder) {
      this.holder = holder;
    }

    Map<Attempt, KeyStage> waiting() {
      return waiting == null ? Collections.emptyMap() : waiting;
    }

    void add(Attempt attempt, KeyStage stage) {
      if (waiting == null) {
        waiting = new LinkedHashMap<>();
      }
      waiting.put(attempt, stage);
      stage.room.count(1);
    }

    void remove(Attempt attempt) {
      KeyStage stage = waiting == null ? null : waiting.remove(attempt);
      if (stage != null) {
        stage.room.count(-1);
      }
      if (urgent == attempt) {
        urgent = null;
      }
    }
  }

  private enum Entry {
    HAS_THE_KEY,
    WAITS,
    NO_ROOM
  }

  private final class KeyStage implements Stage {
    private final Stage next;
    private final QueueLimit room;

    KeyStage(Stage next, QueueLimit room) {
      this.next = next;
      this.room = room;
    }

    @Override
    public Stage next() {
      return next;
    }

    @Override
    public Wait waitsFor() {
      return Wait.KEY;
    }

    @Override
    public void accept(Attempt attempt, boolean onCaller) {
      Entry entry;
      while ((entry = enter(attempt)) == Entry.NO_ROOM) {
        room.awaitRoom(attempt, onCaller);
      }
      if (entry == Entry.HAS_THE_KEY) {
        next.accept(attempt, onCaller);
      } else if (attempt.call().isNested()) {
        hurry(attempt);
      }
    }

    private Entry enter(Attempt attempt) {
      synchronized (KeyQueues.this) {
        if (attempt.isEnded()) {
          return Entry.WAITS;
        }
        Turn turn = turnOf(attempt);
        if (turn == null) {
          turns.put(attempt.call().invocation().key(), new Turn(attempt));
          return Entry.HAS_THE_KEY;
        }
        if (!room.tryAdmit(attempt)) {
          return Entry.NO_ROOM;
        }
        attempt.waitIn(this);
        turn.add(attempt, this);
        return Entry.WAITS;
      }
    }

    private @Nullable Turn turnOf(Attempt attempt) {
      return turns.get(attempt.call().invocation().key());
    }

    @Override
    public void ended(Attempt attempt) {
      if (attempt.isSkipped()) {
        synchronized (KeyQueues.this) {
          Turn turn = turnOf(attempt);
          if (turn != null) {
            turn.remove(attempt);
          }
        }
      }
    }

    @Override
    public boolean holdsPermits() {
      return true;
    }

    @Override
    public void released(Attempt attempt) {
      Attempt first;
      Stage onward;
      synchronized (KeyQueues.this) {
        Turn turn = turnOf(attempt);
        if (turn == null || turn.holder.call() != attempt.call()) {
          return;
        }
        if (turn.waiting().isEmpty()) {
          turns.remove(attempt.call().invocation().key());
          return;
        }
        Map.Entry<Attempt, KeyStage> oldest = turn.waiting().entrySet().iterator().next();
        first = oldest.getKey();
        onward = oldest.getValue().next;
        turn.remove(first);
        turn.holder = first;
        if (turn.urgent != null) {
          first.call().isNeededFor(turn.urgent.call());
        }
      }
      first.handOverWithoutRunning(onward);
    }

    @Override
    public void hurry(Attempt attempt) {
      Call holder;
      synchronized (KeyQueues.this) {
        Turn turn = turnOf(attempt);
        if (turn == null || !turn.waiting().containsKey(attempt)) {
          return;
        }
        turn.urgent = attempt;
        holder = turn.holder.call();
      }
      holder.isNeededFor(attempt.call());
      holder.hurry();
    }

    @Override
    public List<Call> blockers(Attempt attempt) {
      synchronized (KeyQueues.this) {
        Turn turn = turnOf(attempt);
        // A call that is not yet due will come here, so the holder must not wait for it either.
        return turn != null
                && (turn.waiting().containsKey(attempt) || attempt.waitsFor() == Wait.TIME)
            ? List.of(turn.holder.call())
            : List.of();
      }
    }
  }
}
