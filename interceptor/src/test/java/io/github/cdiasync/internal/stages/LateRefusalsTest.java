package io.github.cdiasync.internal.stages;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Waiting;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Calls that are refused, or must not be, after their callers have moved on. */
class LateRefusalsTest {
  @RegisterExtension final TestEngine rig = new TestEngine();

  private final Capacity capacity = new Capacity("test", 10, false);

  @BeforeEach
  void allowThreads() {
    rig.threads.allow("callback");
    rig.threads.allow("timer");
  }

  @Test
  void pausedCallsFailIfTheirExecutorHasBeenShutDown() {
    ExecutorService executor = Executors.newSingleThreadExecutor();
    Stage last = new ExecutorStage(executor, rig.engine);
    PauseGate gate = new PauseGate(rig.engine, capacity, () -> Snapshot.NONE, last);
    AsyncMethod method = rig.futureMethod(gate);
    gate.pause();
    List<CompletableFuture<Object>> calls = List.of(method.returning(1), method.returning(2));
    executor.shutdown();
    gate.resume();

    Waiting.until("both have ended", () -> calls.stream().allMatch(CompletableFuture::isDone));
    calls.forEach(call -> assertThatThrownBy(call::join).hasMessageContaining("was refused"));
  }

  @Test
  void refusalFiresAnEventIfAVoidCallWasSkippedForTheRefusedOne() {
    Queue<Runnable> meanwhile = new ArrayDeque<>();
    Stage full =
        (attempt, onCaller) -> {
          meanwhile.remove().run();
          throw new RejectedExecutionException("full");
        };
    KeyQueues keys = new KeyQueues();
    AsyncMethod method =
        rig.voidMethod(new Merging(false, keys, capacity, keys.before(full, capacity)));

    meanwhile.add(() -> {});
    assertThatThrownBy(() -> method.returning("alone")).hasMessageContaining("full");
    assertThat(rig.failures).isEmpty();

    meanwhile.add(() -> method.returning("skipped"));
    method.returning("refused");
    Waiting.until("the event", () -> rig.failures.size() == 1);
    assertThat(rig.failures.get(0).cause()).hasMessageContaining("full");
  }

  @Test
  void delayedCallIsKeptIfTheHolderOfItsPermitWaitsOnlyForSomeTime() throws Exception {
    Duration delay = Duration.ofSeconds(1);
    Stage limit = new ConcurrencyLimit(1).before(rig.executor, capacity);
    AsyncMethod child =
        rig.futureMethod(new Delays(rig.engine, rig.timer, delay, false, capacity, limit));
    rig.futureMethod(limit).computing(() -> child.returning("child").get(1, DAYS));
    Thread worker = new Thread(rig::runNext);
    worker.start();
    Call delayed;
    try {
      Waiting.until("the parent waits", () -> worker.getState() == Thread.State.TIMED_WAITING);
      delayed = rig.lastCall();
      rig.timer.advance(delay);
      assertThat(delayed.isEnded()).as("refused").isFalse();
    } finally {
      worker.interrupt(); // The parent gives up.
      worker.join();
    }

    Waiting.until("the child has the permit", () -> !rig.tasks.isEmpty());
    rig.runAll();
    assertThat(delayed.future().join()).isEqualTo("child");
  }
}
