package io.github.cdiasync.junit.internal;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Stage;
import io.github.cdiasync.junit.AsyncTest.Mode;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/** Stands before every executor, and sends a call where the test's mode says. */
final class Dispatcher {
  private final Supplier<Mode> mode;
  private final StandInTransactions transactions;

  /** The calls that wait for the test, each with its executor. */
  private final Queue<Ready> ready = new ConcurrentLinkedQueue<>();

  private final Set<Call> passedOn = ConcurrentHashMap.newKeySet();

  Dispatcher(Supplier<Mode> mode, StandInTransactions transactions) {
    this.mode = mode;
    this.transactions = transactions;
  }

  Stage before(Stage executor) {
    return new Stage() {
      @Override
      public void accept(Call call, boolean onCaller) {
        switch (mode.get()) {
          case INLINE -> transactions.runOutside(call::runOnAnyThread);
          case MANUAL -> ready.add(new Ready(call, executor));
          case THREADS -> {
            passedOn.add(call);
            if (call.isEnded()) {
              passedOn.remove(call);
            }
            executor.accept(call, onCaller);
          }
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
      public void ended(Call call) {
        passedOn.remove(call);
        executor.ended(call);
      }

      /** Waiting for a future is one way to say that it is time. */
      @Override
      public void awaited(Call call) {
        if (mode.get() == Mode.THREADS) {
          executor.awaited(call);
          return;
        }
        boolean ranOne = true;
        while (ranOne && !call.isEnded()) {
          ranOne = runNext().isPresent();
        }
      }

      @Override
      public void needed(Call call) {
        if (mode.get() == Mode.THREADS) {
          executor.needed(call);
        }
      }
    };
  }

  Optional<Call> runNext() {
    for (Ready next = ready.poll(); next != null; next = ready.poll()) {
      if (!next.call.isEnded()) {
        transactions.runOutside(next.call);
        return Optional.of(next.call);
      }
    }
    return Optional.empty();
  }

  /** Gives the executors the calls that no test will run. */
  void letGo() {
    for (Ready next = ready.poll(); next != null; next = ready.poll()) {
      next.call.handOver(next.executor);
    }
  }

  /** Says what a call that has not started waits for. */
  String obstacleOf(Call call) {
    if (ready.stream().anyMatch(next -> next.call == call)) {
      return "waits for the test to call runNext() or awaitIdle() on AsyncTestControl";
    }
    return passedOn.contains(call)
        ? "waits for a thread"
        : "waits for a commit, or for a place under its maxConcurrency";
  }

  private record Ready(Call call, Stage executor) {}
}
