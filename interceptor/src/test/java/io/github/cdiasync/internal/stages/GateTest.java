package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.glanceAt;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.Probe;
import io.github.cdiasync.internal.support.Rig;
import io.github.cdiasync.internal.support.Transaction;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A method with every stage behaves, at the end of its chain, like one with none. */
class GateTest {
  @RegisterExtension final Rig rig = new Rig();
  private final Probe probe = new Probe(rig);
  private final Stage limited = new Limit(1).before(probe, new Capacity("test", 9, false));
  private final AsyncMethod method = rig.futureMethod(withOtherStages(limited));

  private Stage withOtherStages(Stage next) {
    return new HeldCalls(new Transaction())
        .before(new Deadlines(rig.timer, null, Rig.FOREVER, next));
  }

  @Test
  void noticesReachTheLastStage() {
    CompletableFuture<Object> future = method.returning("value");
    Call call = rig.lastCall();

    future.toCompletableFuture();
    assertThat(glanceAt(future)).isInstanceOf(TimeoutException.class);
    rig.runNext();

    assertThat(List.of(probe.needed, probe.awaited, probe.ended)).containsOnly(List.of(call));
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
  void onlyAChainWithALimitHoldsPlaces() {
    assertThat(withOtherStages(limited).holdsPlaces()).isTrue();
    assertThat(withOtherStages(probe).holdsPlaces()).isFalse();
  }
}
