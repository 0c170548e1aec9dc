package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.failureOf;
import static io.github.cdiasync.it.control.Waiting.resultOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.annotation.Priority;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedExecutors;
import jakarta.enterprise.concurrent.ManagedTask;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Stereotype;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transactional;
import jakarta.transaction.Transactional.TxType;
import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@InContainer
class WorkerTransactionIT extends Fixture {
  interface Body extends Callable<CompletableFuture<String>> {}

  @Stereotype
  @Transactional(rollbackOn = IOException.class)
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.TYPE)
  @interface Service {}

  @InterceptorBinding
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE, ElementType.METHOD})
  @interface SecondChance {}

  /** Stands between the hop and the transaction, and repeats a call whose future has failed. */
  @Interceptor
  @SecondChance
  @Priority(Interceptor.Priority.PLATFORM_BEFORE + 100)
  static class Repeater {
    @AroundInvoke
    Object repeat(InvocationContext invocation) throws Exception {
      var first = (CompletableFuture<?>) invocation.proceed();
      return first.isCompletedExceptionally() ? invocation.proceed() : first;
    }
  }

  @ApplicationScoped
  @Service
  static class Stereotyped {
    @Async
    CompletableFuture<String> run(Body body) throws Exception {
      return body.call();
    }
  }

  @ApplicationScoped
  static class Calls {
    @Async
    @Transactional
    CompletableFuture<String> required(Body body) throws Exception {
      return body.call();
    }

    @Async("single")
    @Transactional(TxType.REQUIRES_NEW)
    CompletableFuture<String> requiresNew(Body body) throws Exception {
      return body.call();
    }

    @Async
    @Transactional(
        rollbackOn = {IOException.class, NumberFormatException.class},
        dontRollbackOn = {IllegalArgumentException.class, AssertionError.class})
    CompletableFuture<String> withRules(Body body) throws Exception {
      return body.call();
    }

    @Async(timeout = "10m")
    @Transactional
    CompletableFuture<String> timed(Body body) throws Exception {
      return body.call();
    }

    @Async(timeout = "10m")
    @SecondChance
    @Transactional
    CompletableFuture<String> repeated(Body body) throws Exception {
      return body.call();
    }

    @Async
    @Transactional
    void fireAndForget(Runnable body) {
      body.run();
    }

    @Async
    CompletableFuture<String> plain(Body body) throws Exception {
      return body.call();
    }

    @Async("single")
    CompletableFuture<String> single(Body body) throws Exception {
      return body.call();
    }

    @Async
    @Transactional
    CompletableFuture<String> shortLived(Body body) throws Exception {
      return body.call();
    }
  }

  @ApplicationScoped
  static class Careless {
    @Inject Resources resources;
    @Inject Notes notes;

    @Async
    void beginAndThrow() throws Exception {
      resources.userTransaction().begin();
      throw new IOException(notes.add("lost"));
    }

    void observe(@Observes AsyncFailure failure) {
      if (failure.call().beanClass() == Careless.class) {
        notes.add("observed");
      }
    }
  }

  /** Gives the transaction of {@code shortLived} one second. */
  @ApplicationScoped
  static class ShortLife implements AsyncTaskDecorator {
    @Inject Resources resources;

    @Override
    public Runnable decorate(AsyncCall call, Runnable task) {
      if (!call.method().getName().equals("shortLived")) {
        return task;
      }
      return () -> {
        setTimeout(1);
        task.run();
        setTimeout(0);
      };
    }

    private void setTimeout(int seconds) {
      try {
        resources.manager().setTransactionTimeout(seconds);
      } catch (SystemException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  enum Case {
    UNCHECKED(false, IllegalStateException::new, true),
    CHECKED(false, IOException::new, false),
    ERROR(false, LinkageError::new, true),
    ROLLBACK_ON(true, java.io.EOFException::new, true),
    DONT_ROLLBACK_ON(true, IllegalArgumentException::new, false),
    DONT_ROLLBACK_ON_AN_ERROR(true, AssertionError::new, false),
    DONT_ROLLBACK_ON_BEATS_A_NEARER_ROLLBACK_ON(true, NumberFormatException::new, false),
    NEITHER_RULE_MATCHES(true, IllegalStateException::new, true);

    final boolean withRules;
    final boolean rollsBack;

    @SuppressWarnings("ImmutableEnumChecker")
    final Supplier<Throwable> failure;

    Case(boolean withRules, Supplier<Throwable> failure, boolean rollsBack) {
      this.withRules = withRules;
      this.failure = failure;
      this.rollsBack = rollsBack;
    }
  }

  @Inject Calls calls;
  @Inject Stereotyped stereotyped;
  @Inject Careless careless;

  @Inject
  @Named("single")
  ManagedExecutorService pool;

  @ParameterizedTest
  @EnumSource
  void throwingAndReturningAFailedFutureEndTheTransactionAlike(Case rule) throws Exception {
    for (String way : List.of("returned", "thrown")) {
      Throwable failure = rule.failure.get();
      Body body =
          () -> {
            notes.add(way);
            if (way.equals("returned")) {
              return failedFuture(failure);
            }
            if (failure instanceof Error error) {
              throw error;
            }
            throw (Exception) failure;
          };
      assertThat(failureOf(rule.withRules ? calls.withRules(body) : calls.required(body)))
          .isSameAs(failure)
          .hasNoSuppressedExceptions();
    }
    assertThat(notes.all()).isEqualTo(rule.rollsBack ? List.of() : List.of("returned", "thrown"));
  }

  @Test
  void rulesApplyToRequiresNewAndToAStereotype() throws Exception {
    failureOf(calls.requiresNew(() -> failedFuture(new IllegalStateException(notes.add("a")))));
    failureOf(stereotyped.run(() -> failedFuture(new IOException(notes.add("b")))));
    resultOf(calls.requiresNew(() -> completedFuture(notes.add("c"))));

    assertThat(notes.all()).containsExactly("c");
  }

  @Test
  void futureCompletesOnlyAfterTheCommit() throws Exception {
    var future =
        calls.required(
            () -> {
              beforeCompletion(gate::pass);
              return completedFuture(notes.add("row"));
            });
    gate.awaitArrivals(1);
    assertThat(future).isNotDone();
    gate.open();

    assertThat(resultOf(future)).isEqualTo("row");
    assertThat(notes.all()).containsExactly("row");
  }

  @Test
  void commitThatFailsOnAConstraintFailsTheCall() throws Exception {
    notes.add("taken");
    Runnable work =
        () -> {
          notes.add("lost");
          beforeCompletion(() -> notes.add("taken"));
        };
    var future =
        calls.required(
            () -> {
              work.run();
              return completedFuture("saved");
            });
    assertThat(failureOf(future)).hasStackTraceContaining("primary key violation");

    calls.fireAndForget(work);
    assertThat(failuresWhenIdle())
        .singleElement()
        .satisfies(seen -> assertThat(seen.cause()).hasStackTraceContaining("primary key"));
    assertThat(notes.all()).containsExactly("taken");
  }

  @Test
  void failedCommitOutranksAnExceptionThatWouldHaveCommitted() throws Exception {
    notes.add("taken");
    var checked = new IOException();
    var future =
        calls.required(
            () -> {
              beforeCompletion(() -> notes.add("taken"));
              throw checked;
            });

    assertThat(failureOf(future).getSuppressed()).contains(checked);
  }

  @Test
  void transactionThatTimesOutFailsTheCall() throws Exception {
    var future =
        calls.shortLived(
            () -> {
              notes.add("lost");
              awaitTransactionTimeout();
              return completedFuture("saved");
            });

    assertThat(failureOf(future)).hasStackTraceContaining("RollbackException");
    assertThat(notes.all()).isEmpty();
  }

  @Test
  void bodyThatAsksForARollbackGetsItAndKeepsItsResult() throws Exception {
    var future =
        calls.required(
            () -> {
              notes.add("trial");
              resources.registry().setRollbackOnly();
              return completedFuture("dry run");
            });

    assertThat(resultOf(future)).isEqualTo("dry run");
    assertThat(notes.all()).isEmpty();
  }

  @Test
  void unfinishedStageDoesNotKeepTheTransactionOpen() throws Exception {
    var stage = new CompletableFuture<String>();
    var future =
        calls.requiresNew(
            () -> {
              notes.add("row");
              return stage;
            });
    assertThat(resultOf(calls.single(() -> completedFuture(notes.all().toString()))))
        .isEqualTo("[row]");

    stage.completeExceptionally(new IllegalStateException("too late"));
    assertThat(failureOf(future)).hasMessage("too late");
    assertThat(notes.all()).containsExactly("row");
  }

  @ParameterizedTest
  @ValueSource(strings = {"timeout", "cancel(true)", "cancel(false)"})
  void callThatEndsWhileItsBodyRunsRollsBack(String how) throws Exception {
    var future =
        calls.timed(
            () -> {
              notes.add("row");
              gate.pass();
              return completedFuture("saved");
            });
    gate.awaitArrivals(1);
    if (how.equals("timeout")) {
      clock.advanceMinutes(10);
      assertThat(failureOf(future)).isInstanceOf(TimeoutException.class);
    } else {
      assertThat(future.cancel(how.equals("cancel(true)"))).isTrue();
    }
    gate.open();

    awaitIdle();
    assertThat(notes.all()).isEmpty();
  }

  @Test
  void commitThatHasBegunIsNotInterrupted() throws Exception {
    var interrupted = new AtomicBoolean(true);
    var resume = new Semaphore(0);
    var future =
        calls.timed(
            () -> {
              beforeCompletion(
                  () -> {
                    gate.open();
                    resume.acquireUninterruptibly();
                    interrupted.set(Thread.interrupted());
                  });
              return completedFuture(notes.add("row"));
            });
    gate.pass();
    clock.advanceMinutes(10);
    resume.release();

    assertThat(failureOf(future)).isInstanceOf(TimeoutException.class);
    awaitIdle();
    assertThat(interrupted).isFalse();
    assertThat(notes.all()).containsExactly("row");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void rulesHoldForEachTransactionThatAnOuterInterceptorStarts(boolean timesOut) throws Exception {
    var attempts = new AtomicInteger();
    var future =
        calls.repeated(
            () -> {
              String attempt = notes.add("attempt " + attempts.incrementAndGet());
              return attempts.get() > 1 && gate.pass()
                  ? completedFuture(attempt)
                  : failedFuture(new IllegalStateException());
            });
    gate.awaitArrivals(1);
    if (timesOut) {
      clock.advanceMinutes(10);
      gate.awaitInterrupt();
      assertThat(failureOf(future)).isInstanceOf(TimeoutException.class);
    }
    gate.open();

    awaitIdle();
    assertThat(notes.all()).isEqualTo(timesOut ? List.of() : List.of(resultOf(future)));
  }

  @Test
  void workersWriteSurvivesTheCallersRollback() throws Exception {
    transaction.begin();
    notes.add("caller");
    resultOf(calls.required(() -> completedFuture(notes.add("transactional"))));
    resultOf(calls.plain(() -> completedFuture(notes.add("plain"))));
    transaction.rollback();

    assertThat(notes.all()).containsExactly("plain", "transactional");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void userTransactionLeftOpenByAnExceptionIsRolledBack(boolean onOurPool) throws Exception {
    var failure = new IOException();
    Body body =
        () -> {
          resources.userTransaction().begin();
          notes.add("lost");
          throw failure;
        };
    Body next = () -> completedFuture(inTransaction() ? "dirty" : notes.add("clean"));

    assertThat(failureOf(onOurPool ? calls.single(body) : calls.plain(body))).isSameAs(failure);
    assertThat(resultOf(onOurPool ? calls.single(next) : calls.plain(next))).isEqualTo("clean");
    assertThat(notes.all()).containsExactly("clean");
  }

  @ParameterizedTest
  @ValueSource(strings = {"submit", "unsuspended", "supplyAsync", "thenApplyAsync"})
  void taskThatLeavesATransactionOpenFails(String how) throws Exception {
    Callable<String> task =
        () -> {
          resources.userTransaction().begin();
          return notes.add("lost");
        };
    Future<String> future =
        switch (how) {
          case "submit" -> pool.submit(task);
          case "unsuspended" ->
              pool.submit(
                  ManagedExecutors.managedTask(
                      task,
                      Map.of(
                          ManagedTask.TRANSACTION, ManagedTask.USE_TRANSACTION_OF_EXECUTION_THREAD),
                      null));
          case "supplyAsync" -> pool.supplyAsync(() -> outcomeOf(task).join());
          default -> pool.completedFuture("").thenApplyAsync(unused -> outcomeOf(task).join());
        };

    assertThat(failureOf(future))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("left a transaction open");
    assertThat(resultOf(pool.submit(this::inTransaction))).isFalse();
    assertThat(notes.all()).isEmpty();
  }

  @Test
  void taskThatThrowsWithATransactionOpenKeepsItsOwnFailure() throws Exception {
    var failure = new IOException();
    Future<?> future =
        pool.submit(
            () -> {
              resources.userTransaction().begin();
              notes.add("lost");
              throw failure;
            });

    assertThat(failureOf(future)).isSameAs(failure);
    assertThat(notes.all()).isEmpty();
  }

  @Test
  void failureObserverWritesOutsideTheTransactionLeftOpen() throws Exception {
    careless.beginAndThrow();

    assertThat(failuresWhenIdle()).hasSize(1);
    assertThat(notes.all()).containsExactly("observed");
  }

  @Test
  void userTransactionLeftOpenByAReturnFailsTheCall() throws Exception {
    var future =
        calls.plain(
            () -> {
              resources.userTransaction().begin();
              return completedFuture(notes.add("lost"));
            });

    assertThat(failureOf(future)).hasMessageContaining("transaction still open");
    assertThat(notes.all()).isEmpty();
  }
}
