package io.github.cdiasync.internal.stages;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.call.Stage;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The calls that wait for each open transaction. All methods share it, which keeps their order. */
public final class AfterCommit {
  private static final Duration LONGEST_WAIT_FOR_A_COMMIT = Duration.ofSeconds(5);

  private final Commits commits;
  private final CommitOrder order;
  private final Map<Object, Batch> batches = new ConcurrentHashMap<>();
  private final SerialRunner serialRunner = new SerialRunner();

  public AfterCommit(Commits commits) {
    this(commits, LONGEST_WAIT_FOR_A_COMMIT);
  }

  AfterCommit(Commits commits, Duration longestWaitForACommit) {
    this.commits = commits;
    this.order = new CommitOrder(longestWaitForACommit);
  }

  /** The stage that holds a method's calls here before they go on to {@code next}. */
  public Stage before(Stage next) {
    KeyQueues keys = KeyQueues.in(next);
    return new Stage() {
      @Override
      public Stage next() {
        return next;
      }

      @Override
      public Wait waitsFor() {
        return Wait.COMMIT;
      }

      @Override
      public void accept(Attempt attempt, boolean onCaller) {
        Commits.State state = commits.state();
        if (state == Commits.State.OPEN) {
          attempt.waitIn(this);
          hold(attempt, next, keys);
        } else if (state == Commits.State.COMMITTED) {
          releaseEarlierCalls();
          next.accept(attempt, onCaller);
        } else {
          release(attempt, next, state);
        }
      }

      @Override
      public void awaited(Attempt attempt) {
        refuseWaitFor(held -> held == attempt.call());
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
      if (!held.attempt.isEnded() && awaited.test(held.attempt.call())) {
        throw new IllegalStateException(
            held.attempt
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
            .anyMatch(held -> !held.attempt.isEnded() && held.attempt.call().returnsFuture());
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

  private void hold(Attempt attempt, Stage next, @Nullable KeyQueues keys) {
    Object key = requireNonNull(commits.key());
    Batch batch = batches.get(key);
    if (batch == null) {
      batch = open(key);
    }
    if (keys != null && batch.turn.add(keys, attempt.call().invocation().key())) {
      commits.beforeCommit(batch.turn::begin);
    }
    batch.calls.add(new Held(attempt, next));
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

  private void release(Attempt attempt, Stage next, Commits.State state) {
    if (state == Commits.State.ROLLED_BACK) {
      rolledBack(attempt);
    } else if (state != Commits.State.COMMITTED) {
      attempt.dropped("it is not known whether its caller's transaction committed", null);
    } else if (!attempt.handOverToAnotherThread(next)) {
      serialRunner.run(attempt);
    }
  }

  private static void rolledBack(Attempt attempt) {
    Call call = attempt.call();
    Ending how =
        Ending.aborted(
            Reason.ROLLED_BACK,
            () -> call + " did not run, because the caller's transaction rolled back",
            null);
    if (call.hasUnannouncedWaiters()) {
      attempt.abort(how); // Callbacks must not run inside what is left of the transaction.
    } else {
      call.end(how);
    }
  }

  private record Held(Attempt attempt, Stage next) {}

  private final class Batch {
    final Queue<Held> calls = new ConcurrentLinkedQueue<>();
    final CommitOrder.Turn turn = order.new Turn();
    volatile Commits.@Nullable State ending;

    void end(Commits.State state) {
      try {
        if (state == Commits.State.COMMITTED) {
          turn.awaitEarlierOnes();
        }
        ending = state;
        releaseIfOver();
      } finally {
        turn.end();
      }
    }

    void releaseIfOver() {
      Commits.State state = ending;
      Held held;
      while (state != null && (held = calls.poll()) != null) {
        release(held.attempt, held.next, state);
      }
    }
  }
}
