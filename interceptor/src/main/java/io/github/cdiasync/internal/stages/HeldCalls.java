package io.github.cdiasync.internal.stages;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Stage;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The calls that wait for each open transaction. All methods share it, which keeps their order. */
public final class HeldCalls {
  private final Commits commits;
  private final Map<Object, Batch> batches = new ConcurrentHashMap<>();
  private final Relay relay = new Relay();

  public HeldCalls(Commits commits) {
    this.commits = commits;
  }

  /** The stage that holds a method's calls here before they go on to {@code next}. */
  public Stage before(Stage next) {
    return new Gate(next) {
      @Override
      public void accept(Call call, boolean onCaller) {
        Commits.State state = commits.state();
        if (state == Commits.State.OPEN) {
          hold(call, next);
        } else if (state == Commits.State.COMMITTED) {
          releaseEarlierCalls();
          next.accept(call, onCaller);
        } else {
          release(call, next, state);
        }
      }

      @Override
      public void awaited(Call call) {
        refuseWaitFor(held -> held == call);
        super.awaited(call);
      }
    };
  }

  /** Throws if this thread's own transaction holds one of the calls that it wants to wait for. */
  public void refuseWaitFor(Predicate<Call> awaited) {
    releaseEarlierCalls();
    Batch batch = currentBatch();
    if (batch == null) {
      return;
    }
    for (Held held : batch.calls) {
      if (!held.call.isEnded() && awaited.test(held.call)) {
        throw new IllegalStateException(
            held.call
                + " has afterCommit, so it starts only when this thread's transaction commits, and"
                + " waiting for it inside that transaction would never end. Wait after the commit.");
      }
    }
  }

  /** Whether a future waits for this thread's transaction to commit. */
  public boolean holdsAFuture() {
    Batch batch = currentBatch();
    return batch != null
        && batch.calls.stream()
            .anyMatch(
                held -> !held.call.isEnded() && held.call.method().getReturnType() != void.class);
  }

  private @Nullable Batch currentBatch() {
    Object key = batches.isEmpty() ? null : commits.key();
    return key == null ? null : batches.get(key);
  }

  /** An observer of the transaction may learn how it ended before the batch does. */
  private void releaseEarlierCalls() {
    Batch batch = currentBatch();
    if (batch != null) {
      Commits.State state = commits.state();
      if (state != Commits.State.OPEN) {
        batch.end(state);
      }
    }
  }

  private void hold(Call call, Stage next) {
    Object key = requireNonNull(commits.key());
    Batch batch = batches.get(key);
    if (batch == null) {
      batch = open(key);
    }
    call.setHeldForCommit(true);
    batch.calls.add(new Held(call, next));
    batch.releaseIfOver(); // A transaction that times out ends on another thread.
  }

  private Batch open(Object key) {
    Batch batch = new Batch();
    batches.put(key, batch);
    try {
      commits.afterCompletion(
          state -> {
            batches.remove(key);
            batch.end(state);
          });
    } catch (RuntimeException tooLate) {
      batches.remove(key);
      if (commits.state() != Commits.State.ROLLED_BACK) {
        throw new RejectedExecutionException(
            "it cannot be held for a transaction that is already completing", tooLate);
      }
      batch.ending = Commits.State.ROLLED_BACK;
    }
    return batch;
  }

  private void release(Call call, Stage next, Commits.State state) {
    call.setHeldForCommit(false);
    if (state == Commits.State.ROLLED_BACK) {
      call.rolledBack();
    } else if (state != Commits.State.COMMITTED) {
      call.dropped("it is not known whether its caller's transaction committed", null);
    } else if (!call.handOverToAnotherThread(next)) {
      relay.run(call);
    }
  }

  private record Held(Call call, Stage next) {}

  private final class Batch {
    final Queue<Held> calls = new ConcurrentLinkedQueue<>();
    volatile Commits.@Nullable State ending;

    void end(Commits.State state) {
      ending = state;
      releaseIfOver();
    }

    void releaseIfOver() {
      Commits.State state = ending;
      Held held;
      while (state != null && (held = calls.poll()) != null) {
        release(held.call, held.next, state);
      }
    }
  }
}
