package io.github.cdiasync.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.stages.AfterCommit;
import io.github.cdiasync.internal.stages.Commits;
import io.github.cdiasync.internal.stages.ConcurrencyLimit;
import io.github.cdiasync.internal.stages.KeyQueues;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Transaction;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** When the stall warning comes, on a timer that the test drives. */
class StallWatchTest {
  @RegisterExtension final TestEngine rig = new TestEngine();

  private final Stalls stalls = new Stalls(Runnable::run);
  private final StallWatch watch =
      new StallWatch(rig.engine::calls, Duration.ofSeconds(60), rig.timer, stalls);
  private final AsyncMethod method = rig.futureMethod(rig.executor);

  private List<String> warningsAfter(int seconds) {
    watch.callMade();
    rig.timer.advance(Duration.ofSeconds(seconds));
    return rig.logs.warnings();
  }

  @Test
  void warnsOnceForEachStallAndNeverEarly() {
    method.returning("first");
    method.returning("second");

    assertThat(warningsAfter(59)).isEmpty();
    assertThat(warningsAfter(16))
        .singleElement()
        .asString()
        .startsWith(method + " is stalled: 2 call(s) wait, and none has started or ended for 60s")
        .contains("runs no asynchronous call now");
    assertThat(warningsAfter(600)).hasSize(1);

    rig.runNext();
    assertThat(warningsAfter(59)).hasSize(1);
    assertThat(warningsAfter(16)).hasSize(2);
  }

  @Test
  void longQueueThatMovesIsNoStall() {
    for (int i = 0; i < 10; i++) {
      method.returning(i);
    }
    while (!rig.tasks.isEmpty()) {
      assertThat(warningsAfter(50)).isEmpty();
      rig.runNext();
    }
  }

  @Test
  void longCallThatNobodyWaitsBehindIsNoStall() {
    method.call(CompletableFuture::new);
    rig.runNext();

    assertThat(warningsAfter(600)).isEmpty();
  }

  @Test
  void namesTheCallThatHoldsThePermit() {
    AsyncMethod limited =
        rig.futureMethod(
            new ConcurrencyLimit(1).before(rig.executor, new Capacity("test", 10, false)));
    limited.call(CompletableFuture::new);
    limited.returning("second");
    rig.runNext();

    assertThat(warningsAfter(75))
        .singleElement()
        .asString()
        .contains("maxConcurrency", limited + ", which returned a stage that is not complete");
  }

  @Test
  void namesTheTransactionThatStaysOpen() {
    Transaction transaction = new Transaction();
    transaction.begin();
    rig.futureMethod(new AfterCommit(transaction).before(rig.executor)).returning("held");

    assertThat(warningsAfter(75)).singleElement().asString().contains("caller's transaction");
    transaction.end(Commits.State.ROLLED_BACK);
  }

  @Test
  void heldCallStallsThoughTheMethodsOtherCallsGoOn() {
    Transaction transaction = new Transaction();
    AsyncMethod held = rig.futureMethod(new AfterCommit(transaction).before(rig.executor));
    transaction.begin();
    held.returning("held");
    transaction.suspend();

    for (int i = 0; i < 5; i++) {
      held.returning("outside the transaction");
      rig.runNext();
      warningsAfter(15);
    }

    assertThat(rig.logs.warnings()).singleElement().asString().contains("caller's transaction");
    transaction.end(Commits.State.ROLLED_BACK);
  }

  @Test
  void namesTheBodyThatIgnoresAnInterrupt() {
    method.running(
        () -> {
          warningsAfter(600);
          rig.lastCall().cancel(true);
          Thread.interrupted();
          warningsAfter(75);
        });
    rig.runNext();

    assertThat(rig.logs.warnings()).singleElement().asString().contains("is still running 60s");
  }

  @Test
  void namesTheObserverThatBlocks() {
    rig.observer = failure -> warningsAfter(75);
    rig.voidMethod(rig.executor).throwing(new IllegalStateException());
    rig.runNext();

    assertThat(rig.logs.warnings()).singleElement().asString().contains("for failure observers");
  }

  @Test
  void idleEngineHasNoAlarm() {
    method.returning("value");
    rig.runNext();
    warningsAfter(15);

    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @Test
  void stallIsListedUntilItsQueueMovesOrIsEmpty() {
    method.returning("first");
    method.returning("second");
    warningsAfter(150);
    assertThat(stalls.list()).hasSize(1);

    rig.runNext();
    warningsAfter(15);
    assertThat(stalls.list()).isEmpty();
    warningsAfter(150);
    assertThat(stalls.list()).hasSize(1);

    rig.runNext();
    warningsAfter(15);
    assertThat(stalls.list()).isEmpty();
  }

  @Test
  void namesTheCallThatHoldsTheKeyWithItsProgressAndItsStack() {
    AsyncMethod keyed =
        rig.futureMethod(new KeyQueues().before(rig.executor, new Capacity("test", 10, false)));
    keyed.running(
        () -> {
          rig.engine.currentAttempt().report(new CallInfo.Progress(3, 8));
          warningsAfter(75);
        });
    keyed.returning("second");

    rig.runNext();

    assertThat(rig.logs.warnings())
        .singleElement()
        .asString()
        .contains("waits for its key", "has done 3 of 8", "    at io.github.cdiasync");
  }

  @Test
  void namesTheFirstFewCallsThatOccupyTheExecutor() {
    AsyncMethod inline = rig.futureMethod(rig.inline());
    Runnable bodies = () -> warningsAfter(75);
    for (int i = 0; i < 5; i++) {
      Runnable inner = bodies;
      bodies = () -> inline.running(inner);
    }
    method.returning("waiting");

    bodies.run();

    assertThat(rig.logs.warnings())
        .singleElement()
        .asString()
        .contains("is busy with:")
        .endsWith("and 2 more");
  }
}
