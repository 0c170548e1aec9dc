package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.deadlock.Origin;
import io.github.cdiasync.internal.deadlock.Waiters;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.JobQueue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One queue for each key that is in use, from which calls go on one at a time. A bean's keyed
 * methods share it.
 */
public final class KeyQueues {
  private static final int STRIPE_BITS = 4;

  /** The keys are spread over several locks, so that calls for different ones seldom meet. */
  private final List<Stripe> stripes =
      Stream.generate(Stripe::new).limit(1 << STRIPE_BITS).toList();

  /** The stage in which a method's calls wait for their key before they go on to {@code next}. */
  public Stage before(Stage next, Capacity capacity) {
    return new KeyStage(next, new QueueLimit(capacity));
  }

  /** The queues that a chain of stages leads through; null if its method is not keyed. */
  static @Nullable KeyQueues in(@Nullable Stage chain) {
    if (chain instanceof KeyStage stage) {
      return stage.queues();
    }
    return chain == null ? null : in(chain.next());
  }

  /** Whether the call has its key, and no other call waits for that. */
  boolean isAlone(Call call) {
    Object key = call.invocation().key();
    Stripe stripe = stripeOf(key);
    synchronized (stripe) {
      Turn turn = stripe.turns.get(key);
      return turn != null && turn.holder.call() == call && turn.waiting.size() == 0;
    }
  }

  /** Neighbouring ids share a stripe, so a thread that goes through them keeps it in its cache. */
  private Stripe stripeOf(@Nullable Object key) {
    return stripes.get(
        ((Objects.hashCode(key) >>> 6) * 0x9E3779B9) >>> (Integer.SIZE - STRIPE_BITS));
  }

  private static @Nullable Object keyOf(Attempt attempt) {
    return attempt.call().invocation().key();
  }

  /** A lock, and the turns that it guards. */
  private static final class Stripe {
    final Map<@Nullable Object, Turn> turns = new HashMap<>();

    @Nullable Turn turnOf(Attempt attempt) {
      return turns.get(keyOf(attempt));
    }
  }

  private static final class Turn {
    final JobQueue waiting = new JobQueue();

    /** The first attempt of the call that has the key. */
    Attempt holder;

    final Waiters waiters = new Waiters();

    Turn(Attempt holder) {
      this.holder = holder;
    }

    void add(Attempt attempt, KeyStage stage) {
      attempt.waitIn(stage);
      waiting.add(attempt);
      stage.room.count(1);
    }

    /** Takes an attempt that waits here, and returns its method's stage. */
    KeyStage remove(Attempt attempt) {
      KeyStage stage = (KeyStage) attempt.keeper();
      waiting.remove(attempt);
      stage.room.count(-1);
      waiters.remove(attempt);
      return stage;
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

    KeyQueues queues() {
      return KeyQueues.this;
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
      Stripe stripe = stripeOf(keyOf(attempt));
      synchronized (stripe) {
        if (attempt.isEnded()) {
          return Entry.WAITS;
        }
        Turn turn = stripe.turnOf(attempt);
        if (turn == null) {
          stripe.turns.put(keyOf(attempt), new Turn(attempt));
          return Entry.HAS_THE_KEY;
        }
        if (!room.tryAdmit(attempt)) {
          return Entry.NO_ROOM;
        }
        turn.add(attempt, this);
        return Entry.WAITS;
      }
    }

    @Override
    public void ended(Attempt attempt) {
      if (attempt.isSkipped()) {
        Stripe stripe = stripeOf(keyOf(attempt));
        synchronized (stripe) {
          Turn turn = stripe.turnOf(attempt);
          if (turn != null && turn.waiting.contains(attempt)) {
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
      Stripe stripe = stripeOf(keyOf(attempt));
      synchronized (stripe) {
        Turn turn = stripe.turnOf(attempt);
        if (turn == null || turn.holder.call() != attempt.call()) {
          return;
        }
        first = (Attempt) turn.waiting.first();
        if (first == null) {
          stripe.turns.remove(keyOf(attempt));
          return;
        }
        onward = turn.remove(first).next;
        turn.holder = first;
        turn.waiters.need(first.call());
      }
      first.handOverWithoutRunning(onward);
    }

    @Override
    public void hurry(Attempt attempt) {
      Call holder;
      Origin threads;
      Stripe stripe = stripeOf(keyOf(attempt));
      synchronized (stripe) {
        Turn turn = stripe.turnOf(attempt);
        if (turn == null || !turn.waiting.contains(attempt)) {
          return;
        }
        threads = turn.waiters.add(attempt, attempt.call());
        holder = turn.holder.call();
      }
      holder.isNeededBy(threads);
    }

    @Override
    public List<Call> blockers(Attempt attempt) {
      if (attempt.isEnded()) {
        return List.of(); // A merged call needs no key.
      }
      Stripe stripe = stripeOf(keyOf(attempt));
      synchronized (stripe) {
        Turn turn = stripe.turnOf(attempt);
        // A call that is not yet due will come here, so the holder must not wait for it either.
        return turn != null && (turn.waiting.contains(attempt) || attempt.waitsFor() == Wait.TIME)
            ? List.of(turn.holder.call())
            : List.of();
      }
    }
  }
}
