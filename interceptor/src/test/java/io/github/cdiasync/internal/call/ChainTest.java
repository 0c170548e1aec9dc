package io.github.cdiasync.internal.call;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.glanceAt;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.stages.AfterCommit;
import io.github.cdiasync.internal.stages.ConcurrencyLimit;
import io.github.cdiasync.internal.stages.Timeouts;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.Probe;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Transaction;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A method with every stage behaves, at the end of its chain, like one with none. */
class ChainTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Probe probe = new Probe(rig);
  private final Stage limited =
      new ConcurrencyLimit(1).before(probe, new Capacity("test", 9, false));
  private final AsyncMethod method = rig.futureMethod(withOtherStages(limited));

  private Stage withOtherStages(Stage next) {
    return new AfterCommit(new Transaction())
        .before(new Timeouts(rig.timer, null, TestEngine.FOREVER, next));
  }

  @Test
  void noticesReachTheLastStage() {
    CompletableFuture<Object> future = method.returning("value");
    Call call = rig.lastCall();

    future.toCompletableFuture();
    assertThat(glanceAt(future)).isInstanceOf(TimeoutException.class);
    rig.runNext();

    assertThat(List.of(probe.needed, probe.awaited, probe.ended)).containsOnly(List.of(call));
    assertThat(probe.released).containsOnly(call);
  }

  @Test
  void asynchronousStageReachesTheExecutor() {
    CompletableFuture<Object> stage =
        method.returning("value").thenApplyAsync(value -> value + "!");

    rig.runAll();

    assertThat(stage).isCompletedWithValue("value!");
  }

  @Test
  void limitBehindOtherStagesStillFindsAHopelessWait() {
    CompletableFuture<Object> future = method.call(() -> method.returning("inner"));

    rig.runAll();

    assertThat(failureOf(future)).hasMessageContaining("would wait for ever");
  }

  @Test
  void onlyAChainWithALimitHoldsPermits() {
    assertThat(new Chain(withOtherStages(limited)).holdsPermits).isTrue();
    assertThat(new Chain(withOtherStages(probe)).holdsPermits).isFalse();
  }
}
