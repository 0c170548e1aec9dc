package io.github.cdiasync.internal.future;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Named.named;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The future that a caller gets behaves as the JDK's does, and no failure in it goes unseen. */
class CallFutureTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final AsyncMethod method = rig.futureMethod(rig.executor);
  private final Exception failure = new IOException("broken");

  @Test
  void everyWayOfReadingGivesTheValue() throws Exception {
    CompletableFuture<Object> future = method.returning("value");
    CompletionStage<Object> minimal = future.minimalCompletionStage();
    assertThat(future.getNow("absent")).isEqualTo("absent");

    rig.runNext();

    assertThat(future).isDone();
    assertThat(
            Arrays.asList(
                future.get(),
                future.get(1, TimeUnit.SECONDS),
                future.join(),
                future.getNow("absent"),
                minimal.toCompletableFuture().getNow("absent")))
        .containsOnly("value");
    assertThat(future.toCompletableFuture()).isSameAs(future);
    assertThat(future.isCompletedExceptionally()).isFalse();
    assertThat(future.cancel(true)).isFalse();
    assertThatThrownBy(() -> ((CompletableFuture<?>) minimal).join())
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void exceptionNowGivesOnlyARealFailure() {
    CallFuture<Object> failed = (CallFuture<Object>) method.throwing(failure);
    CallFuture<Object> succeeded = (CallFuture<Object>) method.returning("value");
    CallFuture<Object> cancelled = (CallFuture<Object>) method.returning("value");
    cancelled.cancel(false);
    rig.runAll();

    assertThat(failed.exceptionNow()).isSameAs(failure);
    assertThatIllegalStateException().isThrownBy(succeeded::exceptionNow);
    assertThatIllegalStateException().isThrownBy(cancelled::exceptionNow);
  }

  @Test
  void cancellingADependentStageLeavesTheCallAlone() {
    CompletableFuture<Object> future = method.returning("value");

    assertThat(future.thenApply(value -> value).cancel(true)).isTrue();
    rig.runNext();

    assertThat(future).isCompletedWithValue("value");
  }

  @Test
  void callerMayCompleteTheFutureOnceAndALaterFailureIsLogged() {
    CompletableFuture<Object> completed = method.throwing(failure);
    CompletableFuture<Object> failed = method.throwing(failure);

    assertThat(completed.complete("mine")).isTrue();
    assertThat(completed.complete("again")).isFalse();
    assertThat(completed.cancel(true)).isFalse();
    assertThat(failed.completeExceptionally(new TimeoutException())).isTrue();
    assertThat(failed.completeExceptionally(new TimeoutException())).isFalse();
    rig.runAll();

    assertThat(completed).isCompletedWithValue("mine");
    assertThat(rig.logs.warnings())
        .hasSize(2)
        .containsOnly(method + " failed after its caller had completed its future");
    assertThat(rig.logs.causes(Level.WARNING)).containsOnly(failure);
  }

  @Test
  void asynchronousStageRunsOnTheMethodsExecutor() {
    CompletableFuture<Object> stage =
        method.returning("value").thenApply(value -> value).thenApplyAsync(value -> value + "!");

    rig.runNext();
    assertThat(stage).isNotDone();
    rig.runNext();

    assertThat(stage).isCompletedWithValue("value!");
  }

  @Test
  void futureIsDoneWhenCancelReturnsEvenIfAnotherOutcomeIsStillOnItsWay() {
    CompletableFuture<Object> future = method.returning("value");
    Call call = rig.lastCall();
    call.claim(Ending.of(AsyncOutcome.FAILED, failure), false);

    assertThat(future.cancel(true)).isFalse();
    assertThat(failureOf(future)).isSameAs(failure);

    call.deliver(true);
    assertThat(rig.logs.warnings()).isEmpty();
  }

  interface Look {
    void at(CompletableFuture<Object> future) throws Exception;
  }

  static Stream<Named<Look>> chainings() {
    return Stream.of(
        named("thenApply", future -> future.thenApply(value -> value)),
        named("toCompletableFuture", CompletableFuture::toCompletableFuture),
        named("minimalCompletionStage", CompletableFuture::minimalCompletionStage));
  }

  static Stream<Named<Look>> polls() {
    return Stream.of(
        named("timed get", future -> future.get(1, TimeUnit.NANOSECONDS)),
        named("getNow", future -> future.getNow("absent")),
        named("isCompletedExceptionally", CompletableFuture::isCompletedExceptionally));
  }

  static Stream<Named<Look>> waits() {
    return Stream.of(named("get", CompletableFuture::get), named("join", CompletableFuture::join));
  }

  @ParameterizedTest
  @MethodSource({"chainings", "polls", "waits"})
  void lookingAtAFailedFutureCountsAsReadingIt(Look look) {
    CompletableFuture<Object> future = method.throwing(failure);
    rig.runNext();
    assertThat(future.isDone()).isTrue();

    Throwable thrown = catchThrowable(() -> look.at(future));

    assertThat(thrown == null || thrown.getCause() == failure).isTrue();
    assertThat(unreadAtShutdown()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("chainings")
  void chainingBeforeTheFailureCountsToo(Look look) throws Exception {
    look.at(method.throwing(failure));
    rig.runNext();

    assertThat(unreadAtShutdown()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("polls")
  void pollingBeforeTheFailureDoesNotCount(Look look) {
    CompletableFuture<Object> future = method.throwing(failure);
    Throwable thrown = catchThrowable(() -> look.at(future));
    rig.runNext();

    assertThat(thrown == null || thrown instanceof TimeoutException).isTrue();
    assertThat(unreadAtShutdown()).containsExactly(failure);
  }

  @Test
  void futureInAnAllOfIsRead() {
    CompletableFuture.allOf(method.throwing(failure));
    rig.runNext();

    assertThat(unreadAtShutdown()).isEmpty();
  }

  @Test
  void outcomesThatWereAskedForNeedNoReader() {
    method.returning("value").cancel(true);
    method.returning("value");
    rig.lastCall()
        .end(Ending.aborted(AsyncAbortedException.Reason.ROLLED_BACK, () -> "rolled back", null));

    assertThat(unreadAtShutdown()).isEmpty();
  }

  private List<Throwable> unreadAtShutdown() {
    rig.shutDown();
    return rig.logs.causes(Level.WARNING);
  }
}
