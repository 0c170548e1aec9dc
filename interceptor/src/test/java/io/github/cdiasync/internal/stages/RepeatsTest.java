package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.internal.time.Timetable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepeatsTest {
  private static final Timetable EACH_MINUTE =
      now -> new Timetable.Slot(now.plusSeconds(60), ofSeconds(5));

  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Capacity capacity = new Capacity("test", 1, false);
  private final AtomicInteger runs = new AtomicInteger();

  /** The future that the method was last given. */
  private CompletableFuture<?> result;

  private AsyncMethod plan(String name, Timetable times, boolean ownTransaction) {
    Repeats repeats =
        new Repeats(rig.engine, rig.timer, times, ownTransaction, capacity, rig.executor);
    Stage chain = new Timeouts(rig.timer, TestEngine.FOREVER, TestEngine.FOREVER, repeats);
    Conventions conventions =
        new Conventions() {
          @Override
          public Object proceed(Invocation method, CompletableFuture<?> callers) throws Throwable {
            return Repeats.in(chain)
                .run(
                    future -> {
                      result = future;
                      runs.incrementAndGet();
                      return method.proceed();
                    });
          }
        };
    return new AsyncMethod(
        rig.engine.plan(
            TestEngine.Bean.class,
            TestEngine.method(name),
            "test",
            chain,
            CallContext.PLAIN,
            conventions));
  }

  private void nextRun() {
    rig.timer.advance(ofMinutes(1));
    rig.runAll();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itRunsUntilThereIsAResultAndOnlyTakesRoomInBetween(boolean ownTransaction) {
    AsyncMethod method = plan("ask", EACH_MINUTE, ownTransaction);
    CompletableFuture<Object> call = method.call(() -> runs.get() < 3 ? null : completedFuture(3));
    Call open = rig.lastCall();

    for (int i = 0; i < 3; i++) {
      assertThat(call).isNotDone();
      assertThat(rig.engine.inFlight()).isZero();
      assertThat(open.attempt().waitsFor()).isEqualTo(Stage.Wait.TIME);
      assertThat(open.attempt().timeLeft()).hasValue(ofMinutes(1));
      assertThatThrownBy(() -> method.returning(0)).isInstanceOf(RejectedExecutionException.class);
      nextRun();
    }

    assertThat(call).isCompletedWithValue(3);
    assertThat(capacity.deferred()).hasValue(0);
    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void methodsFutureEndsTheCallAlsoBetweenRuns(boolean ownTransaction) {
    CompletableFuture<Object> call = plan("ask", EACH_MINUTE, ownTransaction).call(() -> null);
    nextRun();
    IOException failure = new IOException();

    result.completeExceptionally(failure);

    assertThat(failureOf(call)).isSameAs(failure);
    assertThat(rig.engine.calls()).isEmpty();
    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void voidMethodFailsThroughItsFuture(boolean duringARun) {
    IOException failure = new IOException();
    plan("tell", EACH_MINUTE, false)
        .call(
            () -> {
              if (duringARun) {
                result.completeExceptionally(failure);
              }
              return null;
            });
    nextRun();

    result.completeExceptionally(failure);

    assertThat(rig.failures).singleElement().matches(event -> event.cause() == failure);
  }

  @Test
  void runThatStartsLaterThanItsToleranceIsSkipped() {
    plan("tell", EACH_MINUTE, false).call(() -> null);
    rig.timer.advance(ofSeconds(65));
    rig.runAll();
    assertThat(runs).hasValue(1);
    assertThat(rig.logs.warnings()).isEmpty();

    rig.timer.advance(ofSeconds(66));
    rig.runAll();

    assertThat(runs).hasValue(1);
    assertThat(rig.logs.warnings()).singleElement().asString().contains("skipped a run");
  }

  @Test
  void timetableThatThrowsFailsTheCall() {
    Timetable broken =
        now -> {
          throw new IllegalStateException("no next time");
        };

    assertThat(failureOf(plan("ask", broken, false).call(() -> null)))
        .hasMessageContaining("no next time");
  }

  @Test
  void stopCancelsTheCallAndIsNoFailure() {
    CompletableFuture<Object> call = plan("ask", EACH_MINUTE, false).call(() -> null);
    nextRun();

    rig.engine.shutDown(TestEngine.FOREVER, Pause.SLEEP);

    assertThat(call).isCancelled();
    assertThat(rig.logs.warnings()).isEmpty();
  }
}
