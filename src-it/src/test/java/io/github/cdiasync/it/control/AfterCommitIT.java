package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.failureOf;
import static io.github.cdiasync.it.control.Waiting.reasonOf;
import static io.github.cdiasync.it.control.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Transactional;
import jakarta.transaction.Transactional.TxType;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

@InContainer
class AfterCommitIT extends Fixture {
  @ApplicationScoped
  static class Calls {
    @Async(afterCommit = true)
    <T> CompletableFuture<T> held(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(afterCommit = true)
    void heldVoid(Runnable body) {
      body.run();
    }

    @Async(value = "single", afterCommit = true)
    <T> CompletableFuture<T> single(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(value = "single", afterCommit = true)
    void singleVoid(Runnable body) {
      body.run();
    }

    @Async(value = "tiny", afterCommit = true)
    <T> CompletableFuture<T> tiny(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(value = "tiny", afterCommit = true)
    void tinyVoid(String argument) {}

    @Async(value = "patient", afterCommit = true)
    <T> CompletableFuture<T> patient(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(value = "callerRuns", afterCommit = true)
    <T> CompletableFuture<T> callerRuns(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(afterCommit = true, timeout = "10m")
    <T> CompletableFuture<T> timed(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(afterCommit = true, maxConcurrency = 1)
    <T> CompletableFuture<T> oneByOne(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(afterCommit = true)
    @Transactional
    <T> CompletableFuture<T> transactional(Callable<T> body) {
      return outcomeOf(body);
    }

    @Transactional(TxType.REQUIRES_NEW)
    public <T> T inNewTransaction(Supplier<T> work) {
      return work.get();
    }

    @Transactional
    public <T> T inTransaction(Supplier<T> work) {
      return work.get();
    }
  }

  @Inject Calls calls;
  @Inject CallerRuns callerRuns;

  @Inject
  @Named("pair")
  ManagedExecutorService pool;

  @Test
  void callWaitsForTheCommitAndThenFindsTheRow() throws Exception {
    transaction.begin();
    notes.add("order");
    var found = calls.held(notes::all);
    var onOurPool = calls.single(notes::all);

    // A later call on the same single thread overtakes it, so it was never queued.
    assertThat(resultOf(outsideTheTransaction(() -> calls.single(notes::all)))).isEmpty();
    assertThat(found).isNotDone();
    assertThat(onOurPool).isNotDone();
    assertThat(monitor.stats().total().waiting()).isEqualTo(2);
    transaction.commit();

    assertThat(resultOf(found)).containsExactly("order");
    assertThat(resultOf(onOurPool)).containsExactly("order");
  }

  @Test
  void rollbackFailsTheFutureAndFiresNoEvent() throws Exception {
    transaction.begin();
    var future = calls.held(() -> ran.add("future"));
    calls.heldVoid(() -> ran.add("void"));
    transaction.rollback();

    assertThat(reasonOf(future)).isEqualTo(Reason.ROLLED_BACK);
    assertThat(failuresWhenIdle()).isEmpty();
    assertThat(ran).isEmpty();
  }

  @Test
  void callbackOfARolledBackCallCanUseTheDatabase() throws Exception {
    transaction.begin();
    var undone =
        calls.held(() -> true).handle((v, e) -> calls.inNewTransaction(() -> notes.add("undone")));
    transaction.rollback();

    resultOf(undone);
    assertThat(notes.all()).containsExactly("undone");
  }

  @Test
  void callsAreSubmittedInTheOrderMadeAcrossMethods() throws Exception {
    List<String> made = IntStream.range(0, 60).mapToObj(Integer::toString).toList();
    transaction.begin();
    for (String name : made) {
      if (Integer.parseInt(name) % 3 == 0) {
        calls.single(() -> ran.add(name));
      } else {
        calls.singleVoid(() -> ran.add(name));
      }
    }
    transaction.commit();

    awaitIdle();
    assertThat(ran).isEqualTo(made);
  }

  @Test
  void withNoTransactionItStartsAtOnce() throws Exception {
    assertThat(resultOf(calls.held(() -> "ran"))).isEqualTo("ran");
  }

  @Test
  void callsBeforeAndAfterSetRollbackOnlyNeverRun() throws Exception {
    transaction.begin();
    var before = calls.held(() -> ran.add("before"));
    transaction.setRollbackOnly();
    var after = calls.held(() -> ran.add("after"));
    assertThatThrownBy(transaction::commit).isInstanceOf(RollbackException.class);

    assertThat(reasonOf(before)).isEqualTo(Reason.ROLLED_BACK);
    assertThat(reasonOf(after)).isEqualTo(Reason.ROLLED_BACK);
    assertThat(ran).isEmpty();
  }

  @Test
  void callsBeforeAndAfterTheTransactionTimesOutNeverRun() throws Exception {
    transaction.setTransactionTimeout(1);
    transaction.begin();
    var before = calls.held(() -> ran.add("before"));
    awaitTransactionTimeout();
    var after = calls.held(() -> ran.add("after"));
    assertThatThrownBy(transaction::commit).isInstanceOf(RollbackException.class);

    assertThat(reasonOf(before)).isEqualTo(Reason.ROLLED_BACK);
    assertThat(reasonOf(after)).isEqualTo(Reason.ROLLED_BACK);
    assertThat(ran).isEmpty();
  }

  @Test
  void commitThatFailsCountsAsARollback() throws Exception {
    notes.add("taken");
    transaction.begin();
    var future = calls.held(() -> ran.add("body"));
    beforeCompletion(() -> notes.add("taken"));
    assertThatThrownBy(transaction::commit).isInstanceOf(RollbackException.class);

    assertThat(reasonOf(future)).isEqualTo(Reason.ROLLED_BACK);
    assertThat(ran).isEmpty();
  }

  @Test
  void callMadeWhileTheCommitBeginsIsStillHeld() throws Exception {
    var made = new CompletableFuture<Future<List<String>>>();
    transaction.begin();
    beforeCompletion(
        () -> {
          made.complete(calls.held(notes::all));
          notes.add("flushed");
        });
    transaction.commit();

    assertThat(resultOf(resultOf(made))).containsExactly("flushed");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void callMadeOnceItHasCommittedStartsAtOnceBehindTheHeldOnes(boolean registeredFirst)
      throws Exception {
    Runnable late = () -> calls.singleVoid(() -> ran.add("late"));
    transaction.begin();
    if (registeredFirst) {
      afterCompletion(late);
    }
    calls.singleVoid(() -> ran.add("held"));
    if (!registeredFirst) {
      afterCompletion(late);
    }
    transaction.commit();

    awaitIdle();
    if (registeredFirst && Platform.current().isLikeGlassFish()) {
      // Payara has detached the transaction by then, so nothing ties the two calls together.
      assertThat(ran).containsExactlyInAnyOrder("held", "late");
    } else {
      assertThat(ran).containsExactly("held", "late");
    }
  }

  @Test
  void callMadeOnceItHasRolledBack() throws Exception {
    var made = new CompletableFuture<Future<Boolean>>();
    transaction.begin();
    afterCompletion(() -> made.complete(calls.held(() -> ran.add("body"))));
    transaction.rollback();

    assertMadeAfterARollback(resultOf(made));
  }

  @Test
  void innerTransactionReleasesOnlyItsOwnCalls() throws Exception {
    transaction.begin();
    var outer = calls.held(() -> ran.add("outer"));
    resultOf(calls.inNewTransaction(() -> calls.held(() -> ran.add("inner"))));
    transaction.rollback();

    assertThat(reasonOf(outer)).isEqualTo(Reason.ROLLED_BACK);
    assertThat(ran).containsExactly("inner");
  }

  @Test
  void transactionalMethodCanReturnTheFutureOfItsHeldCall() throws Exception {
    var future =
        calls.inNewTransaction(
            () -> {
              notes.add("order");
              return calls.held(notes::all).thenApply(List::size);
            });

    assertThat(resultOf(future)).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"allOf", "anyOf", "copy", "composed", "minimal"})
  void transactionalMethodCanReturnAnyStageThatNeedsItsHeldCall(String kind) throws Exception {
    var later = new CompletableFuture<String>();
    Supplier<CompletionStage<?>> work =
        () -> {
          notes.add("order");
          var held = calls.held(() -> ran.addAll(notes.all()));
          return switch (kind) {
            case "allOf" -> CompletableFuture.allOf(held);
            case "anyOf" -> CompletableFuture.anyOf(held, new CompletableFuture<>());
            case "copy" -> pool.copy(held);
            case "composed" -> later.thenCompose(unused -> held);
            default -> CompletableFuture.allOf(held).minimalCompletionStage();
          };
        };
    var stage = kind.equals("copy") ? calls.inNewTransaction(work) : calls.inTransaction(work);
    later.complete("now");

    resultOf(stage.toCompletableFuture());
    assertThat(ran).containsExactly("order");
  }

  @Test
  void methodThatJoinsATransactionReturnsSuchAStageAndCommitsNothing() throws Exception {
    transaction.begin();
    var stage = calls.inTransaction(() -> CompletableFuture.allOf(calls.held(() -> ran.add("x"))));
    assertThat(stage).isNotDone();
    transaction.rollback();

    assertThat(failureOf(stage)).hasStackTraceContaining("rolled back");
    assertThat(ran).isEmpty();
  }

  @Test
  @SkipOn(
      value = {
        Platform.GLASSFISH,
        Platform.PAYARA_MICRO_6,
        Platform.PAYARA_MICRO_7,
        Platform.PAYARA_SERVER
      },
      because = "it never keeps a transaction open for a stage")
  void heldVoidCallLeavesTheTransactionToTheStageThatIsReturned() throws Exception {
    var payment = new CompletableFuture<String>();
    var order =
        calls.inTransaction(
            () -> {
              calls.heldVoid(() -> ran.add("mail"));
              return payment;
            });
    payment.completeExceptionally(new IllegalStateException("declined"));

    assertThat(failureOf(order)).hasMessageContaining("declined");
    awaitIdle();
    assertThat(ran).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"future", "minimal", "foreign"})
  @SkipOn(
      value = {
        Platform.GLASSFISH,
        Platform.PAYARA_MICRO_6,
        Platform.PAYARA_MICRO_7,
        Platform.PAYARA_SERVER
      },
      because = "it never looks at a returned stage")
  void stageThatHasFailedAlreadyStillRollsBack(String kind) {
    var declined = new IllegalStateException("declined");
    CompletionStage<?> failed =
        switch (kind) {
          case "future" -> CompletableFuture.failedFuture(declined);
          case "minimal" -> CompletableFuture.failedStage(declined);
          default -> notAFuture(CompletableFuture.failedFuture(declined));
        };
    calls.inTransaction(
        () -> {
          notes.add("order");
          calls.held(() -> ran.add("mail"));
          return failed;
        });

    awaitIdle();
    assertThat(ran).isEmpty();
    assertThat(notes.all()).isEmpty();
  }

  /** Like the stages of libraries that implement the interface themselves. */
  private static CompletionStage<?> notAFuture(CompletionStage<?> stage) {
    return (CompletionStage<?>)
        Proxy.newProxyInstance(
            AfterCommitIT.class.getClassLoader(),
            new Class<?>[] {CompletionStage.class},
            (proxy, method, arguments) -> method.invoke(stage, arguments));
  }

  @Test
  void failedCommitOfSuchAMethodReachesItsCaller() {
    notes.add("taken");
    Supplier<Future<Boolean>> work =
        () -> {
          beforeCompletion(() -> notes.add("taken"));
          return calls.held(() -> ran.add("body"));
        };

    assertThatThrownBy(() -> resultOf(calls.inNewTransaction(work)))
        .hasStackTraceContaining("primary key violation");
    awaitIdle();
    assertThat(ran).isEmpty();
  }

  @Test
  void workersOwnTransactionHoldsTheCallsThatItMakes() throws Exception {
    transaction.begin();
    notes.add("first");
    var outer =
        calls.transactional(
            () -> {
              var inner = calls.held(notes::all);
              notes.add("second");
              return inner;
            });
    transaction.commit();

    assertThat(resultOf(resultOf(outer))).containsExactly("first", "second");
  }

  @Test
  void refusalAtTheCommitFailsTheCallAndNotTheCommit() throws Exception {
    transaction.begin();
    notes.add("order");
    calls.tiny(gate::pass);
    var queued = calls.tiny(() -> "queued");
    var refused = calls.tiny(() -> "refused");
    calls.tinyVoid("argument");
    transaction.commit();

    assertThat(notes.all()).containsExactly("order");
    assertThat(reasonOf(refused)).isEqualTo(Reason.REJECTED);
    assertThat(failureOf(refused)).hasMessageContainingAll("tiny", "queue-size");
    gate.open();
    assertThat(resultOf(queued)).isEqualTo("queued");
    assertThat(failuresWhenIdle())
        .singleElement()
        .satisfies(
            seen -> {
              assertThat(((AsyncAbortedException) seen.cause()).reason())
                  .isEqualTo(Reason.REJECTED);
              assertThat(seen.arguments()).containsExactly("argument");
            });
  }

  @Test
  void slowCallbackOfARefusedCallDoesNotBlockTheCommit() throws Exception {
    transaction.begin();
    calls.tiny(gate::pass);
    calls.tiny(gate::pass);
    var callback = calls.tiny(() -> "refused").handle((value, failure) -> gate.pass());
    transaction.commit();

    gate.awaitArrivals(2);
    gate.open();
    assertThat(resultOf(callback)).isTrue();
  }

  @Test
  void poolThatMakesCallersWaitDoesNotBlockTheCommit() throws Exception {
    transaction.begin();
    var futures = IntStream.range(0, 5).mapToObj(i -> calls.patient(gate::pass)).toList();
    transaction.commit();

    gate.open();
    for (var future : futures) {
      assertThat(resultOf(future)).isTrue();
    }
  }

  @Test
  void executorThatRunsTasksOnTheirSubmitterDoesNotBlockTheCommit() throws Exception {
    callerRuns.fill(gate);
    Gate second = new Gate();
    transaction.begin();
    var first = calls.callerRuns(() -> second.pass() && ran.add("first"));
    var next = calls.callerRuns(() -> ran.add("next"));
    transaction.commit();

    second.awaitArrivals(1);
    second.open();
    assertThat(resultOf(first)).isTrue();
    assertThat(resultOf(next)).isTrue();
    assertThat(ran).containsExactly("first", "next");
  }

  @Test
  void bodyOnSuchAnExecutorCanCommitAndWaitForItsOwnCall() throws Exception {
    callerRuns.fill(gate);
    transaction.begin();
    var outer =
        calls.callerRuns(
            () -> resultOf(calls.inNewTransaction(() -> calls.callerRuns(() -> "inner"))));
    transaction.commit();

    assertThat(resultOf(outer)).isEqualTo("inner");
  }

  @Test
  void waitingInsideTheSameTransactionFailsAtOnceAndHarmsNothing() throws Exception {
    transaction.begin();
    var future = calls.held(() -> "ran");
    List<Callable<?>> waits =
        List.of(
            future::get,
            future::join,
            () -> future.get(1, TimeUnit.HOURS),
            () -> future.thenApply(String::length).join(),
            () -> monitor.awaitIdle(Duration.ofHours(1)));
    for (Callable<?> wait : waits) {
      assertThatThrownBy(wait::call)
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContainingAll("held", "afterCommit", "Wait after the commit");
    }
    transaction.commit();

    assertThat(resultOf(future)).isEqualTo("ran");
  }

  @Test
  void timeoutCountsFromTheCommit() throws Exception {
    transaction.begin();
    var future = calls.timed(gate::pass);
    clock.advanceMinutes(60);
    transaction.commit();
    gate.awaitArrivals(1);
    clock.advanceMinutes(9);
    assertThat(clock.alarmsSet()).isOne();
    assertThat(future).isNotDone();

    clock.advanceMinutes(1);
    assertThat(failureOf(future)).isInstanceOf(TimeoutException.class);
  }

  @Test
  void callCancelledWhileHeldNeverRunsAndTheOthersDo() throws Exception {
    transaction.begin();
    var cancelled = calls.timed(() -> ran.add("cancelled"));
    calls.heldVoid(() -> ran.add("kept"));
    assertThat(cancelled.cancel(false)).isTrue();
    assertThat(monitor.inFlight()).isOne();
    transaction.commit();

    awaitIdle();
    assertThat(ran).containsExactly("kept");
  }

  @Test
  void heldCallTakesNoPlaceUnderALimit() throws Exception {
    transaction.begin();
    calls.oneByOne(() -> ran.add("held"));
    resultOf(outsideTheTransaction(() -> calls.oneByOne(() -> ran.add("free"))));
    transaction.commit();

    awaitIdle();
    assertThat(ran).containsExactly("free", "held");
  }

  @Test
  void contextIsThatOfTheCallThroughTheHoldAndTheLine() throws Exception {
    transaction.begin();
    List<Future<String>> seen = new ArrayList<>();
    for (String id : List.of("1", "2", "3")) {
      MDC.put("id", id);
      label.set(id);
      seen.add(calls.oneByOne(() -> gate.pass() ? MDC.get("id") + label.get() : ""));
    }
    MDC.put("id", "committer");
    label.set("committer");
    transaction.commit();
    gate.open();

    assertThat(resultOf(seen.get(0))).isEqualTo("11");
    assertThat(resultOf(seen.get(1))).isEqualTo("22");
    assertThat(resultOf(seen.get(2))).isEqualTo("33");
  }
}
