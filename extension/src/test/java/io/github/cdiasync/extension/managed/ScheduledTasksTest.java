package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Waiting.until;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.ManualTimer;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.AbortedException;
import jakarta.enterprise.concurrent.Asynchronous;
import jakarta.enterprise.concurrent.CronTrigger;
import jakarta.enterprise.concurrent.LastExecution;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedExecutors;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.concurrent.Trigger;
import jakarta.enterprise.concurrent.ZonedTrigger;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduledTasksTest extends WithProviders {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private final AtomicInteger runs = new AtomicInteger();

  @ApplicationScoped
  @ManagedScheduledExecutorDefinition(name = "java:app/concurrent/prices", maxAsync = 1)
  static class Prices {
    @Resource(lookup = "java:app/concurrent/prices")
    ManagedScheduledExecutorService executor;

    ScheduledFuture<?> keepFresh(Runnable refresh) {
      return executor.scheduleWithFixedDelay(refresh, 0, 5, MINUTES);
    }
  }

  @Dependent
  static class User {
    @Inject ManagedScheduledExecutorService injected;
    @Resource ManagedScheduledExecutorService standard;

    @Resource(lookup = "java:app/concurrent/prices")
    ManagedScheduledExecutorService prices;

    @Async("prices")
    CompletableFuture<String> byShortName() {
      return Work.here();
    }

    @Asynchronous(executor = "java:comp/DefaultManagedScheduledExecutorService")
    CompletableFuture<String> byDefaultName() {
      return Work.here();
    }
  }

  @Dependent
  @ManagedScheduledExecutorDefinition(
      name = "java:app/none",
      maxAsync = 0,
      context = "java:app/missing")
  @ManagedScheduledExecutorDefinition(name = "java:app/plain")
  @ManagedExecutorDefinition(name = "java:app/plain")
  static class Mistakes {
    @Resource(lookup = "java:app/none")
    ManagedScheduledExecutorService ignored;

    @Resource(lookup = "java:app/plain")
    ManagedScheduledExecutorService notScheduled;
  }

  private ManagedScheduledExecutorService start() {
    return app.start().get(ManagedScheduledExecutorService.class);
  }

  private void awaitRunsAndNextAlarm(int count) {
    until(count + " runs are over", () -> runs.get() == count && app.timer.alarmsSet() == 1);
  }

  @Test
  void theDefaultAndTheDefinedOnesReachFieldsAndMethods() {
    User user = app.start(Prices.class, User.class).get(User.class);

    assertThat(resultOf(user.injected.submit(Work::thread))).startsWith("cdi-async-default-");
    assertThat(resultOf(user.standard.schedule(Work::thread, 0, SECONDS)))
        .startsWith("cdi-async-default-scheduled-");
    assertThat(resultOf(user.byShortName())).isEqualTo("cdi-async-prices-1");
    assertThat(resultOf(user.byDefaultName())).startsWith("cdi-async-default-");
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void mistakesThatDeployedOnTheFirstReleaseOnlyDrawAWarning() {
    Mistakes bean = app.start(Mistakes.class).get(Mistakes.class);

    assertThat(bean.ignored).isNull();
    assertThat(bean.notScheduled).isNull();
    assertThat(app.logs.warnings().toString())
        .contains(
            "CDIASYNC-228",
            "its maxAsync is 0",
            "has another definition of that name",
            "'java:app/missing'",
            "Mistakes.notScheduled",
            "is not a ManagedScheduledExecutorService");
  }

  @Test
  void aDelayedTaskRunsWhenDueInItsCallersContext() {
    ManagedScheduledExecutorService executor = start();
    Tenant.set("caller");
    ScheduledFuture<String> future = executor.schedule(Tenant::get, 2, MINUTES);
    Tenant.set("later");

    app.timer.advance(MINUTE);
    assertThat(future.getDelay(SECONDS)).isEqualTo(60);
    assertThat(app.timer.alarmsSet()).isEqualTo(1);
    app.timer.advance(MINUTE);

    assertThat(resultOf(future)).isEqualTo("caller");
  }

  @Test
  void maxAsyncDoesNotHoldBackScheduledTasks() {
    ManagedScheduledExecutorService prices =
        app.start(Prices.class, User.class).get(User.class).prices;
    occupy(prices);

    assertThat(resultOf(prices.schedule(() -> "ran", 0, SECONDS))).isEqualTo("ran");
  }

  @Test
  void aFixedRateCountsFromTheDueTimeAndRunsNeverOverlap() {
    Gate slow = app.gate();
    ScheduledFuture<?> future =
        start()
            .scheduleAtFixedRate(
                () -> {
                  slow.pass();
                  runs.incrementAndGet();
                },
                0,
                60,
                SECONDS);
    slow.awaitArrivals(1);
    app.timer.advance(Duration.ofSeconds(70));
    assertThat(app.timer.alarmsSet()).isZero();

    slow.open();

    awaitRunsAndNextAlarm(2);
    assertThat(future.getDelay(SECONDS)).isEqualTo(50);
  }

  @Test
  void aFixedDelayCountsFromTheEndOfARun() {
    Gate slow = app.gate();
    ScheduledFuture<?> future =
        app.start(Prices.class)
            .get(Prices.class)
            .keepFresh(
                () -> {
                  slow.pass();
                  runs.incrementAndGet();
                });
    slow.awaitArrivals(1);
    app.timer.advance(Duration.ofMinutes(7));

    slow.open();

    awaitRunsAndNextAlarm(1);
    assertThat(future.getDelay(MINUTES)).isEqualTo(5);
  }

  @Test
  void aFailureEndsAPeriodicTaskAndIsLogged() {
    RuntimeException failure = new IllegalStateException("no prices");

    ScheduledFuture<?> future =
        start()
            .scheduleAtFixedRate(
                () -> {
                  throw failure;
                },
                0,
                1,
                MINUTES);

    assertThat(failureOf(future)).isSameAs(failure);
    app.close();
    assertThat(app.logs.errors())
        .singleElement()
        .satisfies(
            logged -> {
              assertThat(logged.getMessage()).contains("will not run again");
              assertThat(logged.getThrown()).isSameAs(failure);
            });
  }

  @Test
  void cancelRemovesTheAlarmAndTellsTheListener() {
    Recorder listener = new Recorder();
    ScheduledFuture<?> future =
        start().scheduleAtFixedRate(ManagedExecutors.managedTask(() -> {}, listener), 1, 1, HOURS);

    assertThat(future.cancel(false)).isTrue();

    assertThat(future.isCancelled()).isTrue();
    assertThat(app.timer.alarmsSet()).isZero();
    assertThat(listener.awaitDone())
        .containsExactly(
            "submitted", "aborted CancellationException", "done CancellationException");
    assertThat(listener.arguments.get(0)).isSameAs(future);
  }

  @Test
  void cancelInterruptsARunAndNoOtherFollows() {
    Gate slow = app.gate();
    Recorder listener = new Recorder();
    Runnable task = slow::pass;
    ScheduledFuture<?> future =
        start().scheduleAtFixedRate(ManagedExecutors.managedTask(task, listener), 0, 1, HOURS);
    slow.awaitArrivals(1);

    future.cancel(true);

    slow.awaitInterrupt();
    listener.awaitDone();
    assertThatThrownBy(future::get).isInstanceOf(CancellationException.class);
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void theQueueSizeBoundsTheScheduledTasks() {
    app.set("executor.default.queue-size", "1");
    ManagedScheduledExecutorService executor = start();
    ScheduledFuture<?> first = executor.schedule(() -> {}, Long.MAX_VALUE, DAYS);

    assertThatThrownBy(() -> executor.schedule(() -> {}, 1, DAYS))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("queue-size");
    first.cancel(false);
    assertThat(resultOf(executor.schedule(() -> "room", -1, DAYS))).isEqualTo("room");
  }

  /** Asks for a run each minute, and stops after a run whose result is 3. */
  private static class UpToThree implements ZonedTrigger {
    final List<LastExecution> seen = new CopyOnWriteArrayList<>();

    @Override
    public ZonedDateTime getNextRunTime(LastExecution last, ZonedDateTime scheduled) {
      if (last == null) {
        return scheduled.plus(MINUTE);
      }
      seen.add(last);
      return Integer.valueOf(3).equals(last.getResult())
          ? null
          : last.getScheduledStart(getZoneId()).plus(MINUTE);
    }
  }

  @Test
  void aTriggerSeesEachRunAndGoesOnAfterAFailure() {
    UpToThree trigger = new UpToThree();
    Callable<Integer> task =
        () -> {
          if (runs.incrementAndGet() == 2) {
            throw new IllegalStateException("second");
          }
          return runs.get();
        };
    ScheduledFuture<Integer> future = start().schedule(task, trigger);

    for (int run = 0; run < 3; run++) {
      app.advanceWithAlarms(1, MINUTE);
    }

    until("the trigger has ended the task", future::isDone);
    assertThat(resultOf(future)).isEqualTo(3);
    assertThat(trigger.seen).extracting(LastExecution::getResult).containsExactly(1, null, 3);
    assertThat(app.logs.errors())
        .singleElement()
        .satisfies(logged -> assertThat(logged.getThrown()).hasMessage("second"));
  }

  @Test
  void aSkippedRunIsToldAndTheNextOneFollows() {
    Recorder listener = new Recorder();
    Trigger skipsTheFirst =
        new UpToThree() {
          @Override
          public boolean skipRun(LastExecution last, ZonedDateTime due) {
            return last == null;
          }
        };
    Callable<Integer> task = runs::incrementAndGet;
    start().schedule(ManagedExecutors.managedTask(task, listener), skipsTheFirst);

    app.timer.advance(MINUTE);
    awaitRunsAndNextAlarm(0);

    assertThat(listener.awaitDone())
        .containsExactly(
            "submitted", "aborted SkippedException", "done SkippedException", "submitted");
    app.timer.advance(MINUTE);
    awaitRunsAndNextAlarm(1);
  }

  @Test
  void aTriggerThatFailsEndsItsTaskAndIsLogged() {
    RuntimeException failure = new IllegalStateException("no calendar");
    ManagedScheduledExecutorService executor = start();
    ZonedTrigger failsLater =
        (last, scheduled) -> {
          if (last != null) {
            throw failure;
          }
          return scheduled;
        };

    ScheduledFuture<?> future = executor.schedule(() -> {}, failsLater);

    until("the task has ended", future::isDone);
    assertThatThrownBy(future::get).isInstanceOf(AbortedException.class).cause().isSameAs(failure);
    assertThat(app.logs.errors())
        .singleElement()
        .satisfies(logged -> assertThat(logged.getThrown()).isSameAs(failure));
    assertThatThrownBy(() -> executor.schedule(() -> {}, (ZonedTrigger) (last, scheduled) -> null))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("no time for a first run");
  }

  @ParameterizedTest
  @CsvSource({
    "30 2 29 3 *, 2026-03-29T01:00:00Z", // The clock skips 02:30 that day.
    "30 2 25 10 *, 2026-10-25T00:30:00Z",
    "0 0 L 2 *, 2026-02-27T23:00:00Z"
  })
  void aCronTriggerFollowsTheRulesOfOurSchedules(String cron, Instant due) {
    ScheduledFuture<?> future =
        start().schedule(() -> {}, new CronTrigger(cron, ZoneId.of("Europe/Berlin")));

    assertThat(ManualTimer.START.plusSeconds(future.getDelay(SECONDS))).isEqualTo(due);
  }

  @Test
  void shutdownRunsWhatIsDueInTimeAndEndsAllOtherFutures() {
    app.set("shutdown-timeout", "1h");
    ManagedScheduledExecutorService executor = start();
    ScheduledFuture<String> soon = executor.schedule(() -> "ran", 1, MINUTES);
    List<Future<?>> others =
        List.of(
            executor.schedule(() -> {}, 1, DAYS),
            executor.scheduleAtFixedRate(() -> {}, 1, 1, MINUTES),
            executor.schedule(() -> {}, new UpToThree()));
    FutureTask<Boolean> closing = new FutureTask<>(app::close, true);
    new Thread(closing).start();

    for (Future<?> future : others) {
      assertThat(failureOf(future))
          .isInstanceOfSatisfying(
              AsyncAbortedException.class,
              aborted ->
                  assertThat(aborted.reason()).isEqualTo(AsyncAbortedException.Reason.SHUTDOWN));
    }
    app.timer.advance(MINUTE);

    resultOf(closing);
    assertThat(resultOf(soon)).isEqualTo("ran");
    assertThat(app.logs.warnings()).singleElement().asString().contains("ended 1 delayed task(s)");
  }

  @RepeatedTest(5)
  void tasksThatRaceWithShutdownAllEnd() {
    app.set("shutdown-timeout", "1ms").start(Prices.class, User.class);
    ManagedScheduledExecutorService executor = app.get(User.class).prices;
    ZonedTrigger atOnce = (last, scheduled) -> scheduled;
    List<Future<?>> futures = new ArrayList<>();
    CountDownLatch underWay = new CountDownLatch(50);
    FutureTask<Boolean> scheduling =
        new FutureTask<>(
            () -> {
              try {
                for (int i = 0; i < 2_000; i++) {
                  futures.add(executor.schedule(() -> {}, i % 2, DAYS));
                  futures.add(executor.schedule(() -> {}, atOnce));
                  underWay.countDown();
                }
              } catch (RejectedExecutionException stopped) {
                assertThat(stopped).hasMessageContaining("has stopped");
              }
            },
            true);
    new Thread(scheduling).start();
    Waiting.await(underWay);

    app.close();

    resultOf(scheduling);
    until("every future has ended", () -> futures.stream().allMatch(Future::isDone));
    assertThatThrownBy(() -> executor.schedule(() -> {}, 0, SECONDS))
        .isInstanceOf(RejectedExecutionException.class);
  }
}
