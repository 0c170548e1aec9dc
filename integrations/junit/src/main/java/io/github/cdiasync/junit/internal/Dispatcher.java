package io.github.cdiasync.junit.internal;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.junit.AsyncTest.Mode;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Stands before every executor, and sends a call where the test's mode says. */
final class Dispatcher {
  private final Supplier<Mode> mode;
  private final StandInTransactions transactions;
  private final Consumer<Call> onWait;

  /** The calls that wait for the test, each with its executor. */
  private final Queue<Ready> ready = new ConcurrentLinkedQueue<>();

  Dispatcher(Supplier<Mode> mode, StandInTransactions transactions, Consumer<Call> onWait) {
    this.onWait = onWait;
    this.mode = mode;
    this.transactions = transactions;
  }

  Stage before(Stage executor) {
    return new Stage() {
      @Override
      public void accept(Attempt attempt, boolean onCaller) {
        switch (mode.get()) {
          case INLINE -> transactions.runOutside(attempt::runOnAnyThread);
          case MANUAL -> ready.add(new Ready(attempt, executor));
          case THREADS -> executor.accept(attempt, onCaller);
        }
      }

      @Override
      public void runDependent(Runnable stage) {
        if (mode.get() == Mode.THREADS) {
          executor.runDependent(stage);
        } else {
          stage.run();
        }
      }

      @Override
      public void ended(Attempt attempt) {
        executor.ended(attempt);
      }

      @Override
      public int queued() {
        return executor.queued();
      }

      @Override
      public void awaited(Attempt attempt) {
        if (mode.get() == Mode.THREADS) {
          executor.awaited(attempt);
        }
        onWait.accept(attempt.call());
      }

      @Override
      public void hurry(Attempt attempt) {
        if (mode.get() == Mode.THREADS) {
          executor.hurry(attempt);
        }
      }
    };
  }

  Optional<Call> runNext() {
    for (Ready next = ready.poll(); next != null; next = ready.poll()) {
      if (!next.attempt.isEnded()) {
        transactions.runOutside(next.attempt);
        return Optional.of(next.attempt.call());
      }
    }
    return Optional.empty();
  }

  /** Gives the executors the calls that no test will run. */
  void letGo() {
    for (Ready next = ready.poll(); next != null; next = ready.poll()) {
      next.attempt.handOver(next.executor);
    }
  }

  /** Says what a call that has not started waits for. */
  String obstacleOf(Call call) {
    if (ready.stream().anyMatch(next -> next.attempt == call.attempt())) {
      return "waits for the test to call runNext() or awaitIdle() on AsyncTestControl";
    }
    Stage.Wait wait = call.attempt().waitsFor();
    boolean byTheClock =
        wait == Stage.Wait.TIME || wait == Stage.Wait.RETRY || wait == Stage.Wait.RATE;
    return "waits for "
        + wait
        + (byTheClock ? ". AsyncTestControl.advanceTime moves the clock" : "");
  }

  private record Ready(Attempt attempt, Stage executor) {}
}
