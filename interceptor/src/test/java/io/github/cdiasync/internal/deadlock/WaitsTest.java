package io.github.cdiasync.internal.deadlock;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.glanceAt;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.stages.ConcurrencyLimit;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.Probe;
import io.github.cdiasync.internal.support.TestEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A wait that could never end fails, any other is allowed, and the stages hear of it. */
class WaitsTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Probe probe = new Probe(rig);
  private final AsyncMethod free = rig.futureMethod(probe);

  private AsyncMethod limitedTo(int permits) {
    return rig.futureMethod(
        new ConcurrencyLimit(permits).before(probe, new Capacity("test", 9, false)));
  }

  @Test
  void holderOfTheOnlyPermitCannotWaitForTheNextCall() {
    AsyncMethod limited = limitedTo(1);
    CompletableFuture<Object> direct =
        limited.computing(() -> glanceAt(limited.returning("inner")));
    rig.runAll();
    CompletableFuture<Object> throughStages =
        limited.computing(
            () ->
                glanceAt(
                    limited
                        .returning("inner")
                        .thenApply(value -> value)
                        .thenApply(value -> value)));
    rig.runAll();

    assertHopeless(direct.getNow(null));
    assertHopeless(throughStages.getNow(null));
  }

  @Test
  void holderOfTheOnlyPermitCannotReturnTheNextCallsFuture() {
    AsyncMethod limited = limitedTo(1);
    CompletableFuture<Object> future = limited.call(() -> limited.returning("inner"));

    rig.runAll();

    assertHopeless(failureOf(future));
    assertThat(rig.engine.inFlight()).isZero();
  }

  @Test
  void circleThroughAnotherMethodIsFound() {
    AsyncMethod limited = limitedTo(1);
    CompletableFuture<Object> future =
        limited.call(() -> free.computing(() -> glanceAt(limited.returning("inner"))));

    rig.runAll();

    assertHopeless(future.getNow(null));
  }

  @Test
  void circleOfSixtyFourCallsIsFoundAndTheSearchGoesNoFurther() {
    assertHopeless(lastWaitInACircleOf(64));
    assertThat(lastWaitInACircleOf(65)).isInstanceOf(TimeoutException.class);
  }

  /** A holder, a chain of calls that each return the next one's future, and a call in line. */
  private Object lastWaitInACircleOf(int calls) {
    AsyncMethod limited = limitedTo(1);
    CompletableFuture<Object> future =
        limited.call(() -> chainOf(calls - 2, () -> glanceAt(limited.returning("inner"))));
    rig.runAll();
    return future.getNow(null);
  }

  private CompletableFuture<Object> chainOf(int calls, Callable<Object> last) {
    return calls == 1 ? free.computing(last) : free.call(() -> chainOf(calls - 1, last));
  }

  @Test
  void waitForACircleThatDoesNotIncludeTheWaiterIsAllowed() {
    CompletableFuture<Object> first = free.call(CompletableFuture::new);
    Call one = rig.lastCall();
    free.call(CompletableFuture::new);
    Call two = rig.lastCall();
    rig.runAll();
    one.waitFor(two);
    ((Waitable) two).awaiting = one;

    CompletableFuture<Object> outsider = free.computing(() -> glanceAt(first));
    rig.runAll();

    assertThat(outsider.getNow(null)).isInstanceOf(TimeoutException.class);
  }

  @Test
  void waitIsAllowedWhileAnotherHolderCanStillEnd() {
    AsyncMethod limited = limitedTo(2);
    CompletableFuture<Object> first = limited.call(() -> limited.returning("inner"));
    limited.returning("other");

    rig.runAll();

    assertThat(first).isCompletedWithValue("inner");
  }

  @Test
  void lastOfTwoHoldersToWaitIsRefused() {
    AsyncMethod limited = limitedTo(2);
    CompletableFuture<Object> first = limited.call(() -> limited.returning("inner"));
    CompletableFuture<Object> second = limited.call(() -> limited.returning("inner"));

    rig.runAll();

    assertThat(first).isCompletedWithValue("inner");
    assertHopeless(failureOf(second));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void holderThatGaveUpWaitingIsNoLongerPartOfACircle(boolean interrupted) {
    AsyncMethod limited = limitedTo(1);
    CompletableFuture<Object> future =
        limited.call(
            () -> {
              CompletableFuture<Object> inner =
                  free.computing(() -> glanceAt(limited.returning("last")));
              if (interrupted) {
                Thread.currentThread().interrupt();
              }
              assertThat(glanceAt(inner))
                  .isInstanceOf(interrupted ? InterruptedException.class : TimeoutException.class);
              rig.runNext();
              return inner;
            });

    rig.runAll();

    assertThat(future.getNow(null)).isInstanceOf(TimeoutException.class);
  }

  @Test
  void pollWithNoTimeIsNotAWait() {
    AsyncMethod limited = limitedTo(1);
    CompletableFuture<Object> future =
        limited.computing(() -> limited.returning("inner").get(0, TimeUnit.SECONDS));

    rig.runAll();

    assertThat(failureOf(future)).isInstanceOf(TimeoutException.class);
    assertThat(probe.awaited).isEmpty();
  }

  @Test
  void waitOfAnOrdinaryThreadIsAnnouncedButHurriesNothing() {
    CompletableFuture<Object> future = free.returning("value");

    assertThat(glanceAt(future)).isInstanceOf(TimeoutException.class);

    assertThat(probe.awaited).containsExactly(rig.lastCall());
    assertThat(probe.needed).isEmpty();
  }

  @Test
  void waitOfAWorkerHurriesTheCallThatItsTargetWaitsFor() {
    CompletableFuture<Object> middle = free.call(() -> free.returning("value"));
    rig.runNext();
    Call inner = ((Attempt) rig.tasks.remove()).call();

    free.computing(() -> glanceAt(middle));
    rig.runNext();

    assertThat(probe.needed).containsExactly(inner);
  }

  @Test
  void composingAFutureHurriesItsCallOnlyWhileThatWaitsToStart() {
    CompletableFuture<Object> future = free.call(CompletableFuture::new);
    Call call = rig.lastCall();

    future.toCompletableFuture();
    assertThat(call.isComposed()).isTrue();
    assertThat(glanceAt(future)).isInstanceOf(TimeoutException.class);
    assertThat(call.isComposed()).as("converted only to be waited for").isFalse();
    rig.runNext();
    future.toCompletableFuture();

    assertThat(probe.needed).containsExactly(call);
  }

  @Test
  void callCountsAsAwaitedByItsMakerWhileThatRunsAndSomethingDependsOnIt() {
    Thread thread = Thread.currentThread();
    Predicate<Thread> maker = thread::equals;
    List<Boolean> awaited = new ArrayList<>();
    free.running(
        () -> {
          CompletableFuture<Object> inner = free.returning("value");
          awaited.add(rig.lastCall().isAwaitedBy(maker));
          CompletableFuture.allOf(inner);
          awaited.add(rig.lastCall().isAwaitedBy(maker));
          awaited.add(rig.lastCall().isAwaitedBy(maker.negate()));
        });

    rig.runNext();
    awaited.add(rig.lastCall().isAwaitedBy(maker));

    assertThat(awaited).containsExactly(false, true, false, false);
  }

  @Test
  void originLeadsPastWorkThatHasEndedToWorkThatHasNot() {
    Origin first = new Origin(null);
    Origin second = new Origin(first);
    second.close();
    Origin third = new Origin(second);
    third.close();

    assertThat(Origin.leadsTo(third, thread -> true)).isTrue();
    first.close();
    assertThat(Origin.leadsTo(third, thread -> true)).isFalse();
  }

  private static void assertHopeless(Object thrown) {
    assertThat(thrown)
        .isInstanceOf(IllegalStateException.class)
        .asString()
        .contains("would wait for ever", "maxConcurrency");
  }
}
