package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.ejb.EJBException;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.transaction.RollbackException;
import jakarta.transaction.TransactionalException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.MDC;

/** {@code Async.Retry}, {@code runTimeout} and {@code CurrentCall}. */
class RetryTest {
  @RegisterExtension final App app = new App();

  private final AtomicInteger attempts = new AtomicInteger();

  @ApplicationScoped
  static class Partner {
    @Async.Retry
    public <T> CompletableFuture<T> bare(Callable<CompletableFuture<T>> body) throws Exception {
      return body.call();
    }

    @Async.Retry(
        maxAttempts = 6,
        delay = "10s",
        maxDelay = "40s",
        retryOn = IOException.class,
        abortOn = FileNotFoundException.class)
    public void picky(Callable<?> body) throws Exception {
      body.call();
    }

    @Async.Retry(maxAttempts = 2, retryOn = ExecutionException.class)
    public CompletableFuture<Object> wrapped(Callable<?> body) throws Exception {
      return completedFuture(body.call());
    }

    @Async(maxConcurrency = 1)
    @Async.Retry(maxAttempts = 2)
    public CompletableFuture<Object> limited(Callable<?> body) throws Exception {
      return completedFuture(body.call());
    }

    @Async(runTimeout = "1m")
    @Async.Retry(maxAttempts = 2)
    public <T> CompletableFuture<T> bounded(Callable<CompletableFuture<T>> body) throws Exception {
      return body.call();
    }

    @Async(runTimeout = "1m")
    public CompletableFuture<String> once(Runnable body) {
      body.run();
      return completedFuture("done");
    }

    @Async(timeout = "1m")
    @Async.Retry(maxAttempts = 9, delay = "1h")
    public CompletableFuture<Object> timed(Callable<?> body) throws Exception {
      return completedFuture(body.call());
    }
  }

  @Singleton
  static class Heard implements AsyncCallListener {
    final List<String> notices = new CopyOnWriteArrayList<>();
    final List<Duration> delays = new CopyOnWriteArrayList<>();

    @Override
    public void started(AsyncCall call) {
      notices.add("started");
    }

    @Override
    public void retrying(AsyncCall call, int attempt, Throwable failure, Duration delay) {
      notices.add(attempt + ": " + failure.getMessage());
      delays.add(delay);
    }

    @Override
    public void ended(AsyncCall call, Ending ending) {
      notices.add(ending.outcome().name());
    }
  }

  @RequestScoped
  static class Scratch {
    private int uses;

    public int use() {
      return ++uses;
    }
  }

  private Partner start() {
    return app.start(Partner.class, Heard.class, Work.class, Scratch.class).get(Partner.class);
  }

  private CompletableFuture<Object> fail() throws IOException {
    throw new IOException("attempt " + attempts.incrementAndGet());
  }

  private void passBackOffs(int count) {
    for (int i = 0; i < count; i++) {
      app.advanceWithAlarms(1, ofMinutes(1));
    }
  }

  @Test
  void threeAttemptsByDefaultAndTheFutureGetsTheLastException() throws Exception {
    CompletableFuture<Object> future = start().bare(this::fail);
    passBackOffs(2);

    assertThat(failureOf(future)).hasMessage("attempt 3");
    app.awaitIdle();
    assertThat(app.get(Heard.class).notices)
        .containsExactly("started", "1: attempt 1", "2: attempt 2", "FAILED");
    assertThat(app.get(Heard.class).delays.get(0)).isBetween(ofMillis(800), ofSeconds(1));
    assertThat(app.stats().retries()).isEqualTo(2);
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void returnedFutureThatFailsNowOrLaterIsRetried() throws Exception {
    CompletableFuture<String> later = new CompletableFuture<>();
    List<CompletableFuture<String>> results =
        List.of(failedFuture(new IOException()), later, completedFuture("third"));
    CompletableFuture<String> future = start().bare(() -> results.get(attempts.getAndIncrement()));
    passBackOffs(1);
    later.completeExceptionally(new IOException());
    passBackOffs(1);

    assertThat(resultOf(future)).isEqualTo("third");
  }

  @Test
  void waitDoublesAndKeepsItsJitterAtTheCap() throws Exception {
    start().picky(this::fail);
    passBackOffs(5);
    app.awaitIdle();

    List<Duration> delays = app.get(Heard.class).delays;
    long[] seconds = {10, 20, 40, 40, 40};
    for (int i = 0; i < seconds.length; i++) {
      assertThat(delays.get(i)).isBetween(ofMillis(seconds[i] * 800), ofSeconds(seconds[i]));
    }
    assertThat(delays).doesNotHaveDuplicates();
    assertThat(app.failures())
        .map(failure -> failure.cause().getMessage())
        .containsExactly("attempt 6");
  }

  /** As the servers report a flush that fails. */
  private static RollbackException failedCommit(Exception cause) {
    RollbackException rollback = new RollbackException();
    rollback.initCause(cause);
    return rollback;
  }

  static Stream<Arguments> failures() {
    return Stream.of(
        Arguments.of(new IllegalStateException(), false),
        Arguments.of(new FileNotFoundException(), false),
        Arguments.of(new ExecutionException(new FileNotFoundException()), false),
        Arguments.of(new EJBException(new IOException()), true),
        Arguments.of(new EJBException(failedCommit(new IOException())), true),
        Arguments.of(new EJBException(failedCommit(new FileNotFoundException())), false),
        Arguments.of(new TransactionalException("", failedCommit(new IOException())), true),
        Arguments.of(new CompletionException(new ExecutionException(new IOException())), true));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void retryOnAndAbortOnLookThroughWrappers(Exception failure, boolean retried) throws Exception {
    start()
        .picky(
            () -> {
              if (attempts.incrementAndGet() == 1) {
                throw failure;
              }
              return null;
            });
    passBackOffs(retried ? 1 : 0);
    app.awaitIdle();

    assertThat(attempts).hasValue(retried ? 2 : 1);
    assertThat(app.failures()).hasSize(retried ? 0 : 1);
  }

  @Test
  void eachAttemptHasTheCallersMdcAFreshRequestAndItsNumber() throws Exception {
    List<String> seen = new CopyOnWriteArrayList<>();
    Set<String> ids = ConcurrentHashMap.newKeySet();
    Partner partner = start();
    CurrentCall current = app.get(CurrentCall.class);
    MDC.put("order", "7");
    CompletableFuture<Object> future =
        partner.bare(
            () -> {
              seen.add(
                  current.attempt() + " " + MDC.get("order") + " " + app.get(Scratch.class).use());
              ids.add(current.id());
              MDC.put("order", "changed");
              return fail();
            });
    MDC.clear();
    passBackOffs(2);
    failureOf(future);

    assertThat(seen).containsExactly("1 7 1", "2 7 1", "3 7 1");
    assertThat(ids).hasSize(1).doesNotContain(resultOf(app.get(Work.class).supply(current::id)));
    assertThatThrownBy(current::attempt).hasMessageContaining("outside the body");
  }

  @Test
  void callInBackOffHoldsNoPermitAndCanBeCancelled() throws Exception {
    Partner partner = start();
    CompletableFuture<Object> failing = partner.limited(this::fail);

    assertThat(resultOf(partner.limited(() -> "other"))).isEqualTo("other");
    Waiting.until("the back-off", () -> app.timer.alarmsSet() == 1);
    assertThat(app.monitor().awaitIdle(Duration.ZERO)).isFalse();
    failing.cancel(false);
    app.awaitIdle();
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void retryIsNotRefusedByAFullQueueButCountsAgainstIt() throws Exception {
    app.set("executor.default.max-threads", "1").set("executor.default.queue-size", "2");
    CompletableFuture<Object> future =
        start().limited(() -> attempts.get() == 0 ? fail() : "second");
    Waiting.until("the back-off", () -> app.timer.alarmsSet() == 1);
    Gate gate = app.gate();
    Work work = app.get(Work.class);
    work.pass(gate);
    gate.awaitArrivals(1);
    work.pass(gate);

    assertThatThrownBy(() -> work.pass(gate)).hasMessageContaining("queue is full");
    passBackOffs(1);
    gate.open();
    assertThat(resultOf(future)).isEqualTo("second");
  }

  /** The threads are idle, so only the calls in back-off fill the queue. */
  private Partner startWithTwoInBackOff() throws Exception {
    app.set("executor.default.queue-size", "2").set("shutdown-timeout", "0s");
    Partner partner = start();
    partner.bare(() -> failedFuture(new IOException("down")));
    partner.bare(() -> failedFuture(new IOException("down")));
    AsyncAdmin admin = app.get(AsyncAdmin.class);
    Waiting.until(
        "both wait for a retry",
        () ->
            admin.find(CallQuery.all(), 2, null).calls().stream()
                .allMatch(call -> call.dueAt().isPresent()));
    return partner;
  }

  @Test
  void newCallIsRefusedWhileTheQueueIsFullOfCallsInBackOff() throws Exception {
    Partner partner = startWithTwoInBackOff();

    assertThatThrownBy(() -> partner.bare(() -> completedFuture("third")))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContainingAll("waiting for a retry", "queue-size");
  }

  @Test
  void callerThatWaitsForRoomIsHeldUpByCallsInBackOff() throws Exception {
    app.set("executor.default.when-full", "wait");
    Partner partner = startWithTwoInBackOff();
    FutureTask<CompletableFuture<String>> third =
        new FutureTask<>(() -> partner.bare(() -> completedFuture("third")));
    Thread caller = new Thread(third);
    caller.start();
    Waiting.until(
        "the caller pauses",
        () -> third.isDone() || caller.getState() == Thread.State.TIMED_WAITING);
    assertThat(third).isNotDone();

    app.get(AsyncAdmin.class).cancel(CallQuery.all().withState(CallInfo.State.RETRYING));

    assertThat(resultOf(resultOf(third))).isEqualTo("third");
  }

  @ApplicationScoped
  static class OnAFullExecutor {
    static final AtomicInteger OFFERS = new AtomicInteger();

    @Produces
    @Named("full")
    static Executor full() {
      OFFERS.set(0);
      return task -> {
        int offer = OFFERS.incrementAndGet();
        if (offer == 2 || offer == 3) {
          throw new RejectedExecutionException("full");
        }
        new Thread(task).start();
      };
    }

    @Async("full")
    @Async.Retry(maxAttempts = 2)
    public CompletableFuture<Object> send(Callable<?> body) throws Exception {
      return completedFuture(body.call());
    }
  }

  @Test
  void retryThatAnotherExecutorRefusesIsOfferedAgain() throws Exception {
    CompletableFuture<Object> future =
        app.start(OnAFullExecutor.class)
            .get(OnAFullExecutor.class)
            .send(() -> attempts.get() == 0 ? fail() : "second");
    passBackOffs(1);

    assertThat(resultOf(future)).isEqualTo("second");
    assertThat(OnAFullExecutor.OFFERS).hasValue(4);
  }

  @Test
  void timeoutCoversAllAttempts() throws Exception {
    CompletableFuture<Object> future = start().timed(this::fail);
    app.advanceWithAlarms(2, ofMinutes(1));

    assertThat(failureOf(future)).isInstanceOf(TimeoutException.class);
    app.awaitIdle();
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void runTimeoutLeavesOutTheQueueAndFailsOnTime() throws Exception {
    app.set("executor.default.max-threads", "1");
    Partner partner = start();
    Gate first = app.gate();
    Gate own = app.gate();
    app.get(Work.class).pass(first);
    CompletableFuture<String> future = partner.once(own::passStubbornly);
    app.timer.advance(ofHours(1));
    first.open();
    own.awaitArrivals(1);

    app.timer.advance(ofSeconds(59));
    assertThat(future).isNotDone();
    app.timer.advance(ofSeconds(1));
    assertThat(failureOf(future))
        .isInstanceOf(TimeoutException.class)
        .hasMessageContaining("runTimeout of 60s");
    own.awaitInterrupt();
  }

  @Test
  void attemptAfterARunTimeoutWaitsUntilTheBodyHasReturned() throws Exception {
    Gate gate = app.gate();
    CompletableFuture<Integer> future =
        start()
            .bounded(
                () -> {
                  gate.passStubbornly();
                  return completedFuture(attempts.incrementAndGet());
                });
    gate.awaitArrivals(1);
    app.timer.advance(ofHours(1));
    gate.awaitInterrupt();

    assertThat(app.stats().retries()).isZero();
    gate.open();
    app.advanceWithAlarms(1, ofSeconds(1));
    assertThat(resultOf(future)).isEqualTo(2);
  }

  @Test
  void runTimeoutCancelsAReturnedStageAndTheLastOneEndsTheCall() throws Exception {
    List<CompletableFuture<Object>> stages =
        List.of(new CompletableFuture<>(), new CompletableFuture<>());
    CompletableFuture<Object> future =
        start().bounded(() -> stages.get(attempts.getAndIncrement()));
    for (CompletableFuture<Object> stage : stages) {
      Waiting.until(
          "the stage is followed",
          () -> {
            if (app.stats().retries() == 1 && attempts.get() == 1) {
              app.timer.advance(ofMillis(100));
            }
            return stage.getNumberOfDependents() > 0;
          });
      app.timer.advance(ofMinutes(1));
      Waiting.until("the stage is cancelled", stage::isCancelled);
    }

    assertThat(failureOf(future)).hasMessageContaining("runTimeout of 60s, in attempt 2");
    app.awaitIdle();
    assertThat(app.stats().ended(AsyncOutcome.TIMED_OUT)).isOne();
  }

  @Async
  @Async.Retry(maxAttempts = 2)
  @ApplicationScoped
  static class WholeClass {
    public void send(Callable<?> body) throws Exception {
      body.call();
    }

    @Async.Exclude
    public void direct(Callable<?> body) throws Exception {
      body.call();
    }
  }

  @Test
  void retryOnAClassLeavesSynchronousMethodsAloneAndSettingsOverrideIt() throws Exception {
    String method = "method." + WholeClass.class.getName() + ".send.retry.";
    app.set(method + "max-attempts", "3")
        .set(method + "delay", "5m")
        .set(method + "max-delay", "6m");
    WholeClass bean = app.start(WholeClass.class, Heard.class).get(WholeClass.class);
    assertThatThrownBy(() -> bean.direct(this::fail)).hasMessage("attempt 1");

    bean.send(this::fail);
    app.advanceWithAlarms(1, ofMinutes(5));
    app.advanceWithAlarms(1, ofMinutes(6));
    app.awaitIdle();

    assertThat(attempts).hasValue(4);
    assertThat(app.get(Heard.class).delays).allMatch(delay -> delay.toMinutes() >= 4);
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void retryThatIsDueAfterTheShutdownTimeoutEndsAtOnce() throws Exception {
    app.set("shutdown-timeout", "30m");
    CompletableFuture<Object> future = start().timed(this::fail);
    Waiting.until("the back-off", () -> app.timer.alarmsSet() == 2);

    app.close();

    assertThat(failureOf(future))
        .isInstanceOf(AsyncAbortedException.class)
        .hasMessageContaining("not due in time");
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("cut off 1", "Partner.timed");
  }

  @Test
  void wrapperThatIsListedIsRetried() throws Exception {
    var call =
        app.start(Partner.class)
            .get(Partner.class)
            .wrapped(
                () -> {
                  if (attempts.incrementAndGet() == 1) {
                    throw new ExecutionException(new IOException());
                  }
                  return "second";
                });
    app.advanceWithAlarms(1, Duration.ofSeconds(1));

    assertThat(Waiting.resultOf(call)).isEqualTo("second");
  }

  @Test
  void callThatEndsInBackOffNamesItsEarlierFailure() throws Exception {
    Partner partner = app.set("shutdown-timeout", "0s").start(Partner.class).get(Partner.class);
    var timed =
        partner.timed(
            () -> {
              throw new IOException("no route");
            });
    app.advanceWithAlarms(2, Duration.ofMinutes(1));
    assertThat(Waiting.failureOf(timed)).hasMessageContaining("IOException: no route");

    partner.picky(
        () -> {
          throw new IOException("no disk");
        });
    Waiting.until("the back-off", () -> app.stats().retries() == 2);
    app.close();
    assertThat(app.logs.warnings().toString() + app.logs.messages(Level.SEVERE))
        .contains("had failed with 'java.io.IOException: no disk'");
  }
}
