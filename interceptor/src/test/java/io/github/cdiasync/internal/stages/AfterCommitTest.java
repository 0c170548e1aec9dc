package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.abortOf;
import static io.github.cdiasync.internal.support.Waiting.glanceAt;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.internal.stages.Commits.State;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Transaction;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calls with afterCommit. The test's thread is the caller and the transaction manager. */
class AfterCommitTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Transaction transaction = new Transaction();
  private final AfterCommit held = new AfterCommit(transaction);
  private final AsyncMethod asked = rig.futureMethod(held.before(rig.executor));
  private final AsyncMethod told = rig.voidMethod(held.before(rig.executor));
  private final List<String> order = new CopyOnWriteArrayList<>();

  @Test
  void callsOfAllMethodsStartAfterTheCommitInTheirOrder() {
    transaction.begin();
    asked.running(() -> order.add("first"));
    told.running(() -> order.add("second"));
    asked.running(() -> order.add("cancelled")).cancel(false);
    asked.running(() -> order.add("third"));
    assertThat(rig.tasks).isEmpty();

    transaction.end(State.COMMITTED);
    assertThat(order).isEmpty();
    assertThat(rig.tasks).hasSize(3);
    rig.runAll();

    assertThat(order).containsExactly("first", "second", "third");
  }

  @Test
  void callWithoutATransactionGoesStraightOn() {
    asked.returning("value");

    assertThat(rig.tasks).hasSize(1);
  }

  @Test
  void rollbackEndsTheCallsAndIsNobodysFailure() {
    transaction.begin();
    CompletableFuture<Object> future = asked.returning("value");
    told.returning("value");

    transaction.end(State.ROLLED_BACK);

    assertThat(abortOf(future)).isEqualTo(Reason.ROLLED_BACK);
    assertThat(rig.engine.inFlight()).isZero();
    assertThat(rig.failures).isEmpty();
    assertThat(rig.tasks).isEmpty();
  }

  @Test
  void onlyAFutureWithCallbacksLeavesTheThreadThatRollsBack() {
    rig.threads.allow("callback");
    transaction.begin();
    CompletableFuture<Object> plain = asked.returning("value");
    transaction.end(State.ROLLED_BACK);
    assertThat(plain).isDone();
    assertThat(rig.threads.made("callback")).isEmpty();

    transaction.begin();
    CompletableFuture<String> thread =
        asked.returning("value").handle((value, failure) -> Thread.currentThread().getName());
    transaction.end(State.ROLLED_BACK);

    assertThat(whenDone(thread)).isCompletedWithValue("callback");
  }

  @ParameterizedTest
  @CsvSource({"ROLLED_BACK, ROLLED_BACK", "UNKNOWN, DROPPED"})
  void callInATransactionThatWillNotCommitEndsAtOnce(State state, Reason reason) {
    transaction.begin();
    transaction.decide(state);

    assertThat(abortOf(asked.returning("value"))).isEqualTo(reason);
  }

  @Test
  void callOfAnObserverOfTheCommitComesAfterThoseThatWereHeld() {
    transaction.begin();
    asked.running(() -> order.add("held"));
    transaction.decide(State.COMMITTED);

    asked.running(() -> order.add("observer's"));
    rig.runAll();

    assertThat(order).containsExactly("held", "observer's");
  }

  @Test
  void transactionThatTimesOutAsTheCallIsBeingHeldEndsIt() {
    transaction.begin();
    transaction.onRegistration = () -> transaction.end(State.ROLLED_BACK);

    assertThat(abortOf(asked.returning("value"))).isEqualTo(Reason.ROLLED_BACK);
  }

  @Test
  void transactionThatTakesNoMoreActionsRefusesTheCallUnlessItRolledBack() {
    transaction.begin();
    transaction.onRegistration =
        () -> {
          throw new IllegalStateException();
        };
    assertThatThrownBy(() -> asked.returning("value"))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("already completing");

    transaction.onRegistration =
        () -> {
          transaction.decide(State.ROLLED_BACK);
          throw new IllegalStateException();
        };
    assertThat(abortOf(asked.returning("value"))).isEqualTo(Reason.ROLLED_BACK);
  }

  @Test
  void waitInsideTheTransactionIsRefusedOnlyForCallsThatItHolds() {
    CompletableFuture<Object> earlier = asked.returning("value");
    transaction.begin();
    CompletableFuture<Object> future = asked.returning("value");

    assertThat(glanceAt(earlier)).isInstanceOf(TimeoutException.class);
    for (Future<?> stage :
        List.of(
            future,
            future.thenApply(value -> value),
            future.minimalCompletionStage().toCompletableFuture())) {
      assertThat(glanceAt(stage))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("Wait after the commit");
    }
  }

  @Test
  void observerOfTheCommitMayWait() {
    transaction.begin();
    CompletableFuture<Object> future = asked.returning("value");
    transaction.decide(State.COMMITTED);

    assertThat(glanceAt(future)).isInstanceOf(TimeoutException.class);
    assertThat(rig.tasks).hasSize(1);
    assertThatThrownBy(((CompletableFuture<?>) future.minimalCompletionStage())::isDone)
        .as("a released call's minimal stage is the JDK's")
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void onlyAnOpenFutureCountsAsHeld() {
    transaction.begin();
    assertThat(held.holdsAFuture()).isFalse();
    told.returning("value");
    assertThat(held.holdsAFuture()).isFalse();
    CompletableFuture<Object> future = asked.returning("value");
    assertThat(held.holdsAFuture()).isTrue();
    future.cancel(false);
    assertThat(held.holdsAFuture()).isFalse();
  }

  @Test
  void inlineExecutorRunsTheCallsInOrderOnOneThreadOtherThanTheCommitting() {
    rig.threads.allow("callback");
    AsyncMethod inline = rig.futureMethod(held.before(rig.inline()));
    CompletableFuture<Void> committed = new CompletableFuture<>();
    transaction.begin();
    inline.running(
        () -> {
          whenDone(committed);
          order.add("first");
          Thread.currentThread().interrupt();
        });
    CompletableFuture<Object> last =
        inline.computing(
            () -> {
              order.add("second, interrupted " + Thread.currentThread().isInterrupted());
              return Thread.currentThread();
            });

    transaction.end(State.COMMITTED);
    committed.complete(null);

    assertThat(rig.threads.made("callback")).containsExactly((Thread) whenDone(last).join());
    assertThat(order).containsExactly("first", "second, interrupted false");
  }

  @Test
  void relayedBodyMayWaitForACallThatItHasCommitted() {
    AsyncMethod inline = rig.futureMethod(held.before(rig.inline()));
    transaction.begin();
    CompletableFuture<Object> outer =
        inline.computing(
            () -> {
              transaction.begin();
              CompletableFuture<Object> inner = inline.returning("inner");
              transaction.end(State.COMMITTED);
              return inner.getNow("not run");
            });

    transaction.end(State.COMMITTED);

    assertThat(outer).isCompletedWithValue("inner");
  }
}
