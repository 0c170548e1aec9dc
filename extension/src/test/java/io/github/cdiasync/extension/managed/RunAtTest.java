package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Waiting.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.Asynchronous;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Month;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code runAt} came with 3.1. These sources compile against 3.0, so an extension writes it. */
class RunAtTest extends WithProviders {
  private static final Duration MINUTE = Duration.ofMinutes(1);
  private static final Map<String, Object> EACH_MINUTE = Map.of("cron", "* * * * *");

  private final AtomicInteger runs = new AtomicInteger();

  @Singleton
  @ManagedExecutorDefinition(name = "java:app/concurrent/one", maxAsync = 1)
  static class Jobs {
    @Resource(lookup = "java:app/concurrent/one")
    ManagedExecutorService executor;

    CompletableFuture<String> poll(Supplier<CompletableFuture<String>> run) {
      return run.get();
    }

    @Transactional(Transactional.TxType.REQUIRES_NEW)
    CompletableFuture<String> book(Supplier<CompletableFuture<String>> run) {
      return run.get();
    }

    void tick(Runnable run) {
      run.run();
    }
  }

  @Singleton
  static class Retried extends Jobs {
    @Async.Retry
    void again() {}
  }

  public static class Annotator implements Extension {
    private final Annotation annotation;

    Annotator(Annotation annotation) {
      this.annotation = annotation;
    }

    void add(@Observes ProcessAnnotatedType<? extends Jobs> event) {
      event.configureAnnotatedType().methods().forEach(method -> method.add(annotation));
    }
  }

  @BeforeEach
  void needs31() {
    Concurrency31Test.assume31();
  }

  private App runAt(List<Map<String, Object>> schedules) {
    Class<? extends Annotation> type = scheduleType();
    Object[] runAt = (Object[]) Array.newInstance(type, schedules.size());
    Arrays.setAll(runAt, i -> Concurrency31Test.written(type, schedules.get(i)));
    Annotation annotation =
        Concurrency31Test.written(
            Asynchronous.class, Map.of("runAt", runAt, "executor", "java:app/concurrent/one"));
    return app.customise(weld -> weld.addExtension(new Annotator(annotation)));
  }

  private static Class<? extends Annotation> scheduleType() {
    return Class.forName(Asynchronous.class.getModule(), "jakarta.enterprise.concurrent.Schedule")
        .asSubclass(Annotation.class);
  }

  private Jobs eachMinute() {
    return runAt(List.of(EACH_MINUTE)).start(Jobs.class).get(Jobs.class);
  }

  private void advanceMinutes(int count) {
    for (int i = 0; i < count; i++) {
      app.advanceWithAlarms(1, MINUTE);
    }
  }

  @Test
  void itRepeatsInTheCallersContextUntilThereIsAResultWhateverMaxAsync() {
    Jobs jobs = eachMinute();
    occupy(jobs.executor);
    Tenant.set("caller");
    Future<String> future =
        jobs.poll(
            () -> runs.incrementAndGet() < 3 ? null : Asynchronous.Result.complete(Tenant.get()));
    Tenant.set("later");

    advanceMinutes(3);

    assertThat(resultOf(future)).isEqualTo("caller");
    app.awaitIdle();
    assertThat(runs).hasValue(3);
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void theNearestOfSeveralSchedulesCountsEachInItsZone() {
    Map<String, Object> fridays =
        Map.of(
            "daysOfWeek",
            new DayOfWeek[] {DayOfWeek.FRIDAY},
            "hours",
            new int[] {8, 20},
            "zone",
            "Asia/Tokyo");
    Map<String, Object> inMay = Map.of("months", new Month[] {Month.MAY}, "zone", "UTC");
    Jobs jobs = runAt(List.of(inMay, fridays)).start(Jobs.class).get(Jobs.class);
    Future<String> future =
        jobs.poll(() -> CompletableFuture.completedFuture(app.timer.now().toString()));

    app.timer.advance(Duration.ofHours(23).minusSeconds(1));
    assertThat(app.timer.alarmsSet()).isEqualTo(1);
    app.timer.advance(Duration.ofSeconds(1));

    assertThat(resultOf(future)).isEqualTo("2026-01-01T23:00:00Z");
  }

  @Test
  void aWeekdaysNumberBeforeAHashMeansOneDayOfTheMonth() {
    Jobs jobs =
        runAt(List.of(Map.of("cron", "0 0 * * 5#2", "zone", "UTC")))
            .start(Jobs.class)
            .get(Jobs.class);
    Future<String> future =
        jobs.poll(() -> CompletableFuture.completedFuture(app.timer.now().toString()));

    app.timer.advance(Duration.ofDays(1));
    assertThat(app.timer.alarmsSet()).isEqualTo(1);
    app.timer.advance(Duration.ofDays(7));

    assertThat(resultOf(future)).isEqualTo("2026-01-09T00:00:00Z");
  }

  @Test
  void timesThatPassDuringARunAreSkipped() {
    Gate slow = app.gate();
    eachMinute()
        .tick(
            () -> {
              slow.pass();
              runs.incrementAndGet();
            });
    advanceMinutes(1);
    slow.awaitArrivals(1);
    app.timer.advance(Duration.ofMinutes(5));

    slow.open();

    until("the next run is set", () -> app.timer.alarmsSet() == 1);
    assertThat(runs).hasValue(1);
  }

  @Test
  void aRunThatStartsTooLateIsSkippedWithAWarning() {
    Jobs jobs =
        runAt(List.of(Map.of("cron", "* * * * *", "skipIfLateBy", 5L)))
            .start(Jobs.class)
            .get(Jobs.class);
    jobs.tick(runs::incrementAndGet);

    synchronized (app.timer) { // The worker cannot read the clock until it has moved on.
      app.timer.advance(Duration.ofSeconds(66));
    }

    until("the next run is set", () -> app.timer.alarmsSet() == 1);
    assertThat(runs).hasValue(0);
    assertThat(app.logs.warnings()).singleElement().asString().contains("skipped a run");
  }

  @Test
  void aFailureEndsTheCallAndReachesItsFutureOrTheObservers() {
    Jobs jobs = eachMinute();
    RuntimeException failure = new IllegalStateException("broken");
    Future<String> future =
        jobs.poll(
            () -> {
              throw failure;
            });
    jobs.tick(
        () -> {
          throw failure;
        });
    jobs.tick(() -> Asynchronous.Result.getFuture().completeExceptionally(failure));

    app.timer.advance(MINUTE);

    assertThat(failureOf(future)).isSameAs(failure);
    until("both events are fired", () -> app.failures().size() == 2);
    app.awaitIdle();
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void underATransactionTheResultCountsOnlyIfItsRunSucceeds() {
    Jobs jobs = eachMinute();
    RuntimeException rollback = new IllegalStateException("rolled back");
    Future<String> booked =
        jobs.book(() -> runs.incrementAndGet() < 2 ? null : Asynchronous.Result.complete("booked"));
    advanceMinutes(2);
    assertThat(resultOf(booked)).isEqualTo("booked");

    Future<String> failed =
        jobs.book(
            () -> {
              Asynchronous.Result.complete("booked");
              throw rollback;
            });
    advanceMinutes(1);

    assertThat(failureOf(failed)).isSameAs(rollback);
  }

  @Test
  void aVoidMethodStopsByCompletingItsResult() {
    eachMinute()
        .tick(
            () -> {
              if (runs.incrementAndGet() == 2) {
                Asynchronous.Result.complete(null);
              }
            });

    advanceMinutes(2);

    until("the call has ended", () -> app.stats().ended(AsyncOutcome.SUCCEEDED) == 1);
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theCallerStopsItThroughTheFuture(boolean cancels) {
    CompletableFuture<String> future = eachMinute().poll(() -> null);
    advanceMinutes(1);

    assertThat(cancels ? future.cancel(false) : future.complete("enough")).isTrue();

    app.awaitIdle();
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void shutdownCancelsWaitingCallsAndLetsARunFinish() {
    Jobs jobs = eachMinute();
    Gate slow = app.gate();
    Future<String> running =
        jobs.poll(
            () -> {
              slow.pass();
              return null;
            });
    advanceMinutes(1);
    slow.awaitArrivals(1);
    Future<String> waiting = jobs.poll(() -> null);
    jobs.tick(() -> {});
    FutureTask<Boolean> closing = new FutureTask<>(app::close, true);
    new Thread(closing).start();

    until("the waiting call is cancelled", waiting::isCancelled);
    slow.open();

    resultOf(closing);
    assertThat(running).isCancelled();
    assertThat(slow.wasInterrupted()).isFalse();
    assertThat(app.logs.warnings()).isEmpty();
    assertThat(app.logs.errors()).isEmpty();
  }

  @Test
  void mistakesFailTheDeployment() {
    List<Map<String, Object>> schedules =
        List.of(
            Map.of("cron", "* * *"),
            Map.of("cron", "0 0 30 2 *"),
            Map.of("hours", new int[] {24}),
            Map.of("seconds", new int[0], "zone", "Mars/Olympus", "skipIfLateBy", 0L));

    assertThat(runAt(schedules).failToStart(Jobs.class))
        .contains(
            "CDIASYNC-115",
            "Write second (optional)",
            "never fires",
            "hours from 0 to 23",
            "has no seconds",
            "'Mars/Olympus'",
            "skipIfLateBy of 0");
  }

  @Test
  void retriesCannotBeCombinedWithIt() {
    assertThat(
            runAt(List.of(EACH_MINUTE))
                .customise(weld -> weld.addBeanClass(Jobs.class))
                .failToStart(Retried.class))
        .contains("CDIASYNC-115", "Retried.again()", "cannot be combined with retries");
  }
}
