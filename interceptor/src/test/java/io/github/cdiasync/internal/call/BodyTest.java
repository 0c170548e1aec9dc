package io.github.cdiasync.internal.call;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a method returns or throws, and what surrounds it, decides its call's outcome. */
class BodyTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final AsyncMethod method = rig.futureMethod(rig.executor);
  private final AsyncMethod inline = rig.futureMethod(rig.inline());
  private final Exception failure = new IOException("broken");
  private final Transactions transactions = new Transactions();

  @Test
  void callEndsWithTheStageThatItsMethodReturned() {
    CompletableFuture<Object> good = new CompletableFuture<>();
    CompletableFuture<Object> bad = new CompletableFuture<>();
    CompletableFuture<Object> first = inline.call(() -> good);
    CompletableFuture<Object> second = inline.call(() -> bad.thenApply(value -> value));
    assertThat(List.of(first, second)).noneMatch(Future::isDone);

    good.complete("value");
    bad.completeExceptionally(failure);

    assertThat(first).isCompletedWithValue("value");
    assertThat(failureOf(second)).isSameAs(failure);
    assertThat(rig.logs.warnings()).isEmpty();
  }

  @Test
  void failureIsTheSameWhetherThrownOrReturned() {
    FutureTask<Object> plain =
        new FutureTask<>(
            () -> {
              throw failure;
            });
    plain.run();

    assertThat(failureOf(inline.throwing(failure))).isSameAs(failure);
    assertThat(failureOf(inline.call(() -> failedFuture(failure)))).isSameAs(failure);
    assertThat(failureOf(inline.call(() -> plain))).isSameAs(failure);
    assertThat(rig.failures).isEmpty();
  }

  @Test
  void anyKindOfResultGivesItsValue() {
    FutureTask<Object> plain = new FutureTask<>(() -> "plain");
    plain.run();

    assertThat(inline.call(() -> plain)).isCompletedWithValue("plain");
    assertThat(inline.call(() -> CompletableFuture.completedStage("minimal")))
        .isCompletedWithValue("minimal");
    assertThat(inline.call(() -> null)).isCompletedWithValue(null);
  }

  @Test
  void stageThatCannotBeFollowedFailsTheCall() {
    RuntimeException broken = new UnsupportedOperationException();
    CompletableFuture<Object> stage =
        new CompletableFuture<>() {
          @Override
          public <U> CompletableFuture<U> newIncompleteFuture() {
            throw broken;
          }
        };

    assertThat(failureOf(inline.call(() -> stage))).isSameAs(broken);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyACancelThatMayInterruptReachesTheReturnedStage(boolean interrupt) {
    CompletableFuture<Object> stage = new CompletableFuture<>();

    inline.call(() -> stage).cancel(interrupt);

    assertThat(stage.isCancelled()).isEqualTo(interrupt);
    assertThat(rig.logs.warnings()).isEmpty();
  }

  @Test
  void futureThatIsReturnedAfterTheCancelIsCancelledToo() {
    List<Future<?>> returned = List.of(new CompletableFuture<>(), new FutureTask<>(() -> "never"));
    for (Future<?> future : returned) {
      inline.call(
          () -> {
            rig.engine.currentCall().cancel(true);
            return future;
          });
    }

    assertThat(returned).allMatch(Future::isCancelled);
  }

  @Test
  void stageThatCannotBeCancelledDoesNotSpoilTheCancel() {
    CompletionStage<Object> minimal = new CompletableFuture<>().minimalCompletionStage();

    assertThat(inline.call(() -> minimal).cancel(true)).isTrue();
    assertThat(rig.logs.causes(Level.FINE))
        .hasAtLeastOneElementOfType(UnsupportedOperationException.class);
  }

  @Test
  void failureAfterTheOutcomeIsAWarningUnlessItOnlyObeysAStop() {
    Exception obeying = new InterruptedException();
    Exception unasked = new InterruptedException();

    failAfterCancel(true, obeying);
    failAfterCancel(false, unasked);
    failAfterCancel(true, failure);

    assertThat(rig.logs.causes(Level.FINE)).contains(obeying);
    assertThat(rig.logs.causes(Level.WARNING)).containsExactly(unasked, failure);
    assertThat(rig.logs.warnings()).allMatch(text -> text.startsWith(inline + " failed after"));
  }

  private void failAfterCancel(boolean interrupt, Exception thrown) {
    inline.call(
        () -> {
          rig.engine.currentCall().cancel(interrupt);
          throw thrown;
        });
  }

  @Test
  void failureOfTheCallersOwnFutureIsLoggedUnlessItIsRead() {
    AsyncMethod completing = completingItsCallersFuture();
    CompletableFuture<Object> unread = completing.call(null);
    CompletableFuture<Object> chained = completing.call(null);
    CompletableFuture<Object> composed = completing.call(null);
    CompletableFuture<Object> joined = completing.call(null);
    chained.exceptionally(thrown -> null);
    CompletableFuture.allOf(composed);

    unread.completeExceptionally(failure);
    Stream.of(chained, composed, joined)
        .forEach(read -> read.completeExceptionally(new IllegalStateException("read")));
    assertThatThrownBy(joined::join).hasRootCauseMessage("read");
    rig.shutDown();

    assertThat(rig.logs.causes(Level.WARNING)).containsExactly(failure);
    assertThat(rig.logs.warnings()).singleElement().asString().contains("failed 1 time(s)");
  }

  @Test
  void timeoutOfTheCallersOwnFutureIsLoggedIfUnread() {
    CompletableFuture<Object> unread = completingItsCallersFuture().call(null);

    Call call = rig.engine.calls().get(0);
    call.end(TestEngine.timeout());
    rig.shutDown();

    assertThat(rig.logs.causes(Level.WARNING)).singleElement().isInstanceOf(TimeoutException.class);
    assertThat(unread).isDone();
  }

  @Test
  void methodCannotCompleteItsCallersFutureAheadOfATimeoutThatHasWon() {
    CompletableFuture<Object> future = completingItsCallersFuture().call(null);
    Call call = rig.lastCall();
    call.claim(TestEngine.timeout(), true);

    assertThat(future.complete("late")).isFalse();
    assertThat(future).isDone();
    call.deliver(true);
    rig.shutDown();

    assertThat(rig.logs.warnings()).singleElement().asString().contains("failed 1 time(s)");
    assertThatThrownBy(future::join).hasCauseInstanceOf(TimeoutException.class);
  }

  @Test
  void methodThatFailsItsCallersFutureHasFailedWhateverItReturns() {
    callGivenItsCallersFuture(
        callers -> {
          callers.completeExceptionally(failure);
          return null;
        });

    assertThat(rig.endings)
        .extracting(AsyncCallListener.Ending::outcome)
        .containsExactly(AsyncOutcome.FAILED);
    assertThat(rig.logs.causes(Level.WARNING)).containsExactly(failure);
  }

  @Test
  void failureGivenToACancelledFutureIsLogged() {
    callGivenItsCallersFuture(
        callers -> {
          callers.cancel(false);
          callers.completeExceptionally(failure);
          return callers;
        });

    assertThat(rig.logs.causes(Level.WARNING)).containsExactly(failure);
  }

  @Test
  void methodThatFailsItsCallersFutureAndThrowsLosesNeitherFailure() {
    RuntimeException second = new IllegalStateException("second");

    callGivenItsCallersFuture(
        callers -> {
          callers.completeExceptionally(failure);
          throw second;
        });

    assertThat(rig.logs.causes(Level.WARNING)).containsExactlyInAnyOrder(failure, second);
  }

  @Test
  void methodThatFailsItsCallersFutureAndAnotherStageLosesNeitherFailure() {
    RuntimeException second = new IllegalStateException("second");

    callGivenItsCallersFuture(
        callers -> {
          callers.completeExceptionally(failure);
          return CompletableFuture.failedFuture(second);
        });

    assertThat(rig.logs.causes(Level.WARNING)).containsExactlyInAnyOrder(failure, second);
  }

  /** Makes one call whose future nobody reads, and shuts down. */
  private void callGivenItsCallersFuture(Function<CompletableFuture<?>, Object> body) {
    Conventions giving =
        new Conventions() {
          @Override
          public Object proceed(Invocation method, CompletableFuture<?> callers) {
            return body.apply(callers);
          }
        };
    CompletableFuture<Object> unread =
        rig.futureMethod(rig.inline(), CallContext.PLAIN, giving).call(null);
    rig.shutDown();
    assertThat(unread).isDone();
  }

  private AsyncMethod completingItsCallersFuture() {
    Conventions own =
        new Conventions() {
          @Override
          public Object proceed(Invocation method, CompletableFuture<?> callers) {
            return callers;
          }
        };
    return rig.futureMethod(rig.inline(), CallContext.PLAIN, own);
  }

  @Test
  void methodMayCompleteItsCallersFutureItself() {
    AsyncMethod completing = completingItsCallersFuture();
    CompletableFuture<Object> good = completing.call(null);
    CompletableFuture<Object> bad = completing.call(null);
    CompletableFuture<Object> cancelled = completing.call(null);
    assertThat(rig.engine.inFlight()).isEqualTo(3);

    good.complete("value");
    bad.completeExceptionally(failure);
    cancelled.cancel(false);

    assertThat(rig.endings)
        .extracting(AsyncCallListener.Ending::outcome)
        .containsExactly(AsyncOutcome.SUCCEEDED, AsyncOutcome.FAILED, AsyncOutcome.CANCELLED);
    assertThat(rig.logs.warnings()).isEmpty();
  }

  @Test
  void decoratorThatSkipsTheTaskFailsTheCall() {
    assertThat(failureOf(around(task -> {}).returning("value")))
        .hasMessageContaining("returned without running the task");
  }

  @Test
  void decoratorCannotRunTheTaskTwiceOrElsewhere() {
    AtomicInteger runs = new AtomicInteger();
    Executor twice =
        task -> {
          task.run();
          task.run();
        };
    Executor elsewhere =
        task ->
            CompletableFuture.runAsync(
                    task, work -> rig.threads.allow("other").newThread(work).start())
                .join();

    assertThat(failureOf(around(twice).computing(runs::incrementAndGet)))
        .hasMessageContaining("once, on the worker's thread");
    assertThat(failureOf(around(elsewhere).computing(runs::incrementAndGet)))
        .hasMessageContaining("once, on the worker's thread");
    assertThat(runs).hasValue(1);
  }

  @Test
  void decoratorsFailureDoesNotHideTheMethods() {
    RuntimeException undoing = new IllegalStateException();
    AsyncMethod decorated =
        around(
            task -> {
              task.run();
              throw undoing;
            });

    assertThat(failureOf(decorated.returning("value"))).isSameAs(undoing);
    assertThat(failureOf(decorated.throwing(failure))).isSameAs(failure);
    assertThat(rig.logs.causes(Level.SEVERE)).containsExactly(undoing);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void decoratorUndoesItsWorkWithoutTheInterruptOfACancel(boolean beforeTheMethod) {
    List<String> events = new ArrayList<>();
    around(
            task -> {
              if (beforeTheMethod) {
                rig.engine.currentCall().cancel(true);
              }
              task.run();
              events.add("interrupted " + Thread.currentThread().isInterrupted());
            })
        .running(
            () -> {
              events.add("method");
              rig.engine.currentCall().cancel(true);
            });

    assertThat(events).endsWith("interrupted false").hasSize(beforeTheMethod ? 1 : 2);
  }

  @Test
  void decoratorMaySkipTheTaskOfACallThatHasEnded() {
    CompletableFuture<Object> future =
        around(task -> rig.engine.currentCall().cancel(true)).returning("value");

    assertThat(future).isCancelled();
    assertThat(Thread.interrupted()).isFalse();
    assertThat(rig.logs.warnings()).isEmpty();
  }

  @Test
  void transactionThatAMethodLeavesOpenIsRolledBackAndFailsTheCall() {
    AsyncMethod plain = around(Runnable::run);

    assertThat(failureOf(plain.running(() -> transactions.open = true)))
        .hasMessageContaining("transaction still open");
    assertThat(
            failureOf(
                plain.call(
                    () -> {
                      transactions.open = true;
                      throw failure;
                    })))
        .isSameAs(failure);
    assertThat(transactions.rollbacks).isEqualTo(2);
  }

  @Test
  void transactionOfADecoratorIsLeftToIt() {
    AsyncMethod transactional =
        around(
            task -> {
              transactions.open = true;
              task.run();
              transactions.open = false;
            });

    assertThat(transactional.returning("value")).isCompletedWithValue("value");
    assertThat(transactions.rollbacks).isZero();
  }

  @Test
  void onlyAFutureCallKeepsItsFailureFromTheObservers() {
    method.throwing(failure);
    rig.voidMethod(rig.executor).throwing(failure);
    rig.runAll();

    assertThat(rig.failures)
        .extracting(event -> event.call().method().getName())
        .containsExactly("tell");
    assertThat(rig.engine.inFlight()).isZero();
  }

  @Test
  void observersOfAFailedBodyRunInsideItsDecorators() {
    List<String> events = new ArrayList<>();
    rig.observer = event -> events.add("observer");
    Executor decorator =
        task -> {
          task.run();
          events.add("undo");
        };

    rig.voidMethod(rig.inline(), contextWith(decorator)).throwing(failure);

    assertThat(events).containsExactly("observer", "undo");
  }

  private CallContext contextWith(Executor decorator) {
    CallContext plain = CallContext.PLAIN;
    List<AsyncTaskDecorator> decorators = List.of((call, task) -> () -> decorator.execute(task));
    return new CallContext(
        plain.carried(),
        transactions,
        plain.loaders(),
        plain.logging(),
        plain.requestScope(),
        () -> decorators);
  }

  /** A method that runs at once, inside one decorator. */
  private AsyncMethod around(Executor decorator) {
    return rig.futureMethod(rig.inline(), contextWith(decorator), Conventions.NONE);
  }

  private static final class Transactions implements TransactionIsolation {
    boolean open;
    int rollbacks;

    @Override
    public void runOutside(Runnable task) {
      task.run();
    }

    @Override
    public boolean inTransaction() {
      return open;
    }

    @Override
    public void rollBack() {
      open = false;
      rollbacks++;
    }
  }
}
