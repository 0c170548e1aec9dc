package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.glanceAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.Probe;
import io.github.cdiasync.internal.support.TestEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MergingTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Capacity capacity = new Capacity("test", 2, false);
  private final KeyQueues keys = new KeyQueues();
  private final Probe executor = new Probe(rig);

  private Stage merging(boolean replace) {
    return new Merging(replace, keys, capacity, keys.before(executor, capacity));
  }

  @Test
  void replacementKeepsTheTurnAndGivesEveryCallItsOutcome() {
    AsyncMethod method = rig.futureMethod(merging(true));
    List<Object> ran = new ArrayList<>();
    CompletableFuture<Object> first = method.returning("first");
    method.withKey("other").running(() -> ran.add("other"));
    CompletableFuture<Object> second = method.returning("second");
    method.running(() -> ran.add("third"));

    rig.runAll();

    assertThat(ran).containsExactly("third", "other");
    assertThat(first).isCompletedWithValue("done");
    assertThat(second).isCompletedWithValue("done");
    assertThat(rig.total().merged()).isEqualTo(2);
    assertThat(rig.engine.calls()).isEmpty();
  }

  @Test
  void replacementDoesNotOvertakeAnotherMethodsCallWithItsKey() {
    AsyncMethod method = rig.futureMethod(merging(true));
    List<Object> ran = new ArrayList<>();
    CompletableFuture<Object> replaced = method.returning("replaced");
    rig.futureMethod(keys.before(executor, capacity)).running(() -> ran.add("other"));
    method.running(() -> ran.add("replacement"));

    rig.runAll();

    assertThat(ran).containsExactly("other", "replacement");
    assertThat(replaced).isCompletedWithValue("done");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void mergedFuturesTakeRoomUntilTheyAreComplete(boolean replace) {
    AsyncMethod method = rig.futureMethod(merging(replace));
    IntStream.range(0, 3).forEach(method::returning);

    assertThatThrownBy(() -> method.returning(3)).isInstanceOf(RejectedExecutionException.class);
    CompletableFuture<Object> other = method.withKey("other").returning("other");
    rig.runAll();

    assertThat(other).isCompletedWithValue("other");
    assertThat(capacity.deferred()).hasValue(0);
  }

  @Test
  void listenersHearEarlyOfTheVoidCallsBeyondThoseThatAreKept() {
    AsyncMethod method = rig.voidMethod(merging(false));
    for (int round = 0; round < 2; round++) {
      rig.endings.clear();
      IntStream.range(0, 1 + Merging.MAX_KEPT_FOR_LISTENERS + 2).forEach(method::returning);

      assertThat(rig.endings).hasSize(2);
      rig.runAll();
      assertThat(rig.endings).hasSize(1 + Merging.MAX_KEPT_FOR_LISTENERS + 2);
    }
  }

  @Test
  void cancelOfAMergedCallAffectsNoOther() {
    AsyncMethod method = rig.futureMethod(merging(false));
    CompletableFuture<Object> running = method.returning("first");
    CompletableFuture<Object> skipped = method.returning("second");

    assertThat(skipped.cancel(true)).isTrue();
    rig.runAll();

    assertThat(skipped).isCancelled();
    assertThat(running).isCompletedWithValue("first");
    assertThat(rig.total().ended(AsyncOutcome.CANCELLED)).isOne();
  }

  @Test
  void callbackMayWaitForTheOtherFuturesOfItsOutcome() {
    AsyncMethod method = rig.futureMethod(merging(false));
    CompletableFuture<Object> running = method.returning("first");
    CompletableFuture<Object> skipped = method.returning("second");
    CompletableFuture<Object> alsoSkipped = method.returning("third");
    CompletableFuture<List<Throwable>> timeouts =
        skipped.thenApply(value -> Stream.of(running, alsoSkipped).map(f -> glanceAt(f)).toList());

    rig.runAll();

    assertThat(timeouts.getNow(null)).containsExactly(null, null);
  }

  @Test
  void bodyWhoseCallIsSkippedMayNeedTheOneThatRunsInstead() {
    AsyncMethod method = rig.futureMethod(merging(false));
    method.returning("first");
    Call instead = rig.lastCall();

    rig.futureMethod(rig.inline()).computing(() -> method.returning("skipped"));

    assertThat(executor.needed).contains(instead);
  }

  @Test
  void bodyCannotWaitForACallThatWasSkippedForIt() {
    AsyncMethod method = rig.futureMethod(merging(false));
    method.withKey("other").returning("other");
    CompletableFuture<Object> call = method.computing(() -> glanceAt(method.returning("skipped")));

    rig.runAll();

    assertThat((Throwable) call.getNow(null)).hasMessageContaining("would wait for ever");
  }
}
