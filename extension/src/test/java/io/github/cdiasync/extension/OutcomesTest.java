package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.ejb.AsyncResult;
import jakarta.inject.Inject;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jboss.weld.junit5.EnableWeld;
import org.jboss.weld.junit5.WeldInitiator;
import org.jboss.weld.junit5.WeldSetup;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a caller gets for each thing that a body can do. */
@EnableWeld
class OutcomesTest {
  @WeldSetup
  WeldInitiator weld =
      WeldInitiator.of(
          WeldInitiator.createWeld().addExtension(new AsyncExtension()).addBeanClass(Work.class));

  @Inject Work work;
  @Inject AsyncMonitor monitor;

  private final Gate gate = new Gate();

  @AfterEach
  void nothingStaysInFlight() {
    gate.open();
    assertThat(monitor.awaitIdle(Waiting.GUARD)).isTrue();
    assertThat(monitor.inFlight()).isZero();
  }

  @Test
  void callReturnsBeforeTheBodyEnds() {
    CompletableFuture<String> result = work.pass(gate);
    gate.awaitArrivals(1);

    assertThat(result).isNotDone();
    assertThat(monitor.inFlight()).isOne();
    assertThat(monitor.awaitIdle(Duration.ZERO)).isFalse();
    gate.open();
    assertThat(resultOf(result)).isEqualTo("passed");
  }

  @Test
  void allFourReturnTypesRunOnAWorker() {
    CompletableFuture<String> fromVoid = new CompletableFuture<>();
    work.run(() -> fromVoid.complete(Work.thread()));

    assertThat(
            List.<Future<String>>of(
                fromVoid,
                work.supply(Work::thread),
                work.stage(Work::here).toCompletableFuture(),
                work.future(Work::here)))
        .allSatisfy(result -> assertThat(resultOf(result)).matches("cdi-async-default-\\d+"));
  }

  @Test
  void bodyThatReturnsNoFutureGivesNull() {
    assertThat(resultOf(work.<String>future(() -> null))).isNull();
  }

  static Stream<Throwable> throwables() {
    return Stream.of(
        new IOException("checked"), new IllegalStateException(), new StackOverflowError());
  }

  @ParameterizedTest
  @MethodSource("throwables")
  void failureArrivesAsTheSameObjectHoweverItCame(Throwable failure) throws Exception {
    FutureTask<String> plain = new FutureTask<>(() -> raise(failure));
    plain.run();
    List<Future<String>> results =
        List.of(
            work.call(() -> raise(failure)),
            work.future(() -> failedFuture(failure)),
            work.future(() -> CompletableFuture.<String>failedFuture(failure).thenApply(s -> s)),
            work.<String>stage(() -> CompletableFuture.failedStage(failure)).toCompletableFuture(),
            work.future(() -> plain));

    for (Future<String> result : results) {
      assertThat(failureOf(result)).isSameAs(failure);
      Throwable inCallback = resultOf(((CompletableFuture<String>) result).handle((v, t) -> t));
      assertThat(inCallback).isSameAs(failure);
    }
  }

  private static String raise(Throwable failure) throws Exception {
    if (failure instanceof Error error) {
      throw error;
    }
    throw (Exception) failure;
  }

  @Test
  void thrownCancellationAndCompletionExceptionsAreTreatedAsTheJdkDoes() throws Exception {
    IOException cause = new IOException();
    CompletableFuture<String> cancelled = work.call(() -> raise(new CancellationException()));

    assertThat(failureOf(work.call(() -> raise(new CompletionException(cause))))).isSameAs(cause);
    assertThatThrownBy(cancelled::join).isInstanceOf(CancellationException.class);
    assertThat(cancelled).isCancelled();
  }

  @Test
  void ejbAsyncResultGivesAFutureWhoseEveryMethodWorks() {
    Future<String> result = work.future(() -> new AsyncResult<>("value"));

    assertThat(resultOf(result)).isEqualTo("value");
    assertThat(result.isDone()).isTrue();
    assertThat(result.cancel(true)).isFalse();
    assertThat(result.isCancelled()).isFalse();
  }

  @Test
  void unfinishedPlainFutureIsWaitedFor() {
    FutureTask<String> later = new FutureTask<>(() -> "late");
    gate.open();
    Future<String> result =
        work.future(
            () -> {
              gate.pass();
              return later;
            });
    gate.awaitArrivals(1);
    assertThat(result).isNotDone();

    later.run();
    assertThat(resultOf(result)).isEqualTo("late");
  }

  @Test
  void asyncStagesOfTheFutureRunOnTheMethodsExecutor() {
    CompletableFuture<String> second =
        work.supply(() -> "").thenApply(s -> s).thenApplyAsync(s -> Work.thread());

    assertThat(resultOf(second)).startsWith("cdi-async-default-");
  }

  @Test
  void cancelWithInterruptStopsARunningBody() {
    CompletableFuture<String> result = work.pass(gate);
    gate.awaitArrivals(1);

    assertThat(result.cancel(true)).isTrue();
    assertThat(result).isCancelled();
    gate.awaitInterrupt();
  }

  @Test
  void cancelWithoutInterruptLetsTheBodyFinish() {
    CompletableFuture<String> result = work.pass(gate);
    gate.awaitArrivals(1);

    assertThat(result.cancel(false)).isTrue();
    assertThat(result).isCancelled();
    assertThat(monitor.inFlight()).as("the body still counts").isOne();
    gate.open();
    assertThat(monitor.awaitIdle(Waiting.GUARD)).isTrue();
    assertThat(gate.wasInterrupted()).isFalse();
  }

  @Test
  void cancelWithInterruptCancelsTheReturnedStage() {
    CompletableFuture<String> inner = new CompletableFuture<>();
    Future<String> result = work.future(() -> inner);
    Waiting.until("the call follows the stage", () -> inner.getNumberOfDependents() > 0);

    result.cancel(true);
    assertThat(inner).isCancelled();
  }

  @Test
  void stageReturnedAfterTheCancelIsCancelledToo() {
    CompletableFuture<String> inner = new CompletableFuture<>();
    Future<String> result =
        work.future(
            () -> {
              gate.passStubbornly();
              return inner;
            });
    gate.awaitArrivals(1);
    result.cancel(true);
    gate.open();

    assertThat(monitor.awaitIdle(Waiting.GUARD)).isTrue();
    assertThat(inner).isCancelled();
  }

  @Test
  void awaitIdleWaitsForFollowUpCalls() {
    AtomicInteger done = new AtomicInteger();
    work.run(() -> work.run(() -> work.run(done::incrementAndGet)));

    monitor.awaitIdle();
    assertThat(done).hasValue(1);
  }

  @Test
  void awaitIdleInsideACallFailsAtOnce() {
    assertThat(failureOf(work.supply(() -> monitor.awaitIdle(Duration.ofDays(1)))))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("Work.supply(Supplier)", "would wait for itself");
  }

  @Test
  void interruptEndsAwaitIdleAndStaysSet() {
    work.pass(gate);
    Thread.currentThread().interrupt();

    assertThatThrownBy(monitor::awaitIdle).hasCauseInstanceOf(InterruptedException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void keptFutureHoldsNoArgument() {
    Gate argument = new Gate();
    argument.open();
    CompletableFuture<String> result = work.pass(argument);
    CompletableFuture<String> dependent = result.thenApply(s -> s);
    WeakReference<Gate> weak = new WeakReference<>(argument);
    argument = null;

    Waiting.until(
        "the argument is collected",
        () -> {
          System.gc();
          return weak.get() == null;
        });
    assertThat(List.of(resultOf(result), resultOf(dependent))).containsOnly("passed");
  }
}
