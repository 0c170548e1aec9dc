package io.github.cdiasync.junit;

import static io.github.cdiasync.junit.AsyncTest.Mode.INLINE;
import static io.github.cdiasync.junit.AsyncTest.Mode.MANUAL;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

/** How the test's clock drives retries, rates, delays and schedules, in each mode. */
@EnableAutoWeld
@AsyncTest
class ClockTest {
  @Inject AsyncTestControl calls;
  @Inject Jobs jobs;
  @Inject ManagedScheduledExecutorService executor;

  @ApplicationScoped
  static class Jobs {
    private final Map<String, Integer> runs = new ConcurrentHashMap<>();

    @Async.Retry(maxAttempts = 4, delay = "1h", maxDelay = "1h")
    public CompletableFuture<Integer> flaky() throws IOException {
      if (count("flaky") < 4) {
        throw new IOException();
      }
      return completedFuture(4);
    }

    @Async(runTimeout = "1m")
    @Async.Retry(maxAttempts = 30)
    public CompletableFuture<Void> hang(boolean blocks) throws InterruptedException {
      count("hang");
      if (blocks) {
        new CountDownLatch(1).await();
      }
      return new CompletableFuture<>();
    }

    @Async
    public void guarded(Consumer<Runnable> underLock, CompletableFuture<Thread> worker) {
      worker.complete(Thread.currentThread());
      underLock.accept(() -> count("guarded"));
    }

    @Async(rateLimit = "1/h")
    public void rated() {
      count("rated");
    }

    @Async(delay = "${wait:1d}")
    public CompletableFuture<Integer> later() {
      return completedFuture(count("later"));
    }

    @Async.Schedule(every = "${every:20m}")
    public void tick() {
      count("tick");
    }

    private int count(String name) {
      return runs.merge(name, 1, Integer::sum);
    }

    public int runsOf(String name) {
      return runs.getOrDefault(name, 0);
    }
  }

  private void waitSkipsBackOffAndMovesNothingElse() throws IOException {
    assertThat(jobs.flaky().join()).isEqualTo(4);
    assertThat(jobs.runsOf("tick")).isZero();
  }

  @Test
  void waitSkipsBackOffOnThreads() throws IOException {
    waitSkipsBackOffAndMovesNothingElse();
  }

  @Test
  @AsyncTest(mode = INLINE)
  void waitSkipsBackOffInline() throws IOException {
    waitSkipsBackOffAndMovesNothingElse();
  }

  @Test
  @AsyncTest(mode = MANUAL)
  void waitSkipsBackOffInManualMode() throws IOException {
    waitSkipsBackOffAndMovesNothingElse();
  }

  @Test
  @AsyncTest(mode = INLINE)
  void oneAdvanceDrivesThemAllStepByStep() throws IOException {
    jobs.flaky();
    for (int i = 0; i < 3; i++) {
      jobs.rated();
    }

    calls.advanceTime(ofMinutes(61));

    assertThat(Stream.of("flaky", "rated", "tick").map(jobs::runsOf)).containsExactly(2, 2, 3);
    calls.advanceTime(ofHours(1));
  }

  @Test
  void advanceOnThreadsLetsEachRunEnd() {
    calls.advanceTime(ofHours(4));

    calls.awaitIdle();
    assertThat(jobs.runsOf("tick")).isEqualTo(12);
  }

  @Test
  void advanceRetriesABlockedBodyAfterEachRunTimeout() throws InterruptedException {
    advancePassesEveryAttempt(jobs.hang(true));
  }

  @Test
  @AsyncTest(mode = INLINE)
  void advanceRetriesAnOpenStageAfterEachRunTimeout() throws InterruptedException {
    advancePassesEveryAttempt(jobs.hang(false));
  }

  private void advancePassesEveryAttempt(CompletableFuture<Void> call) {
    calls.advanceTime(ofHours(1));

    assertThat(jobs.runsOf("hang")).isEqualTo(30);
    assertThat(call).isCompletedExceptionally();
  }

  @Test
  void advanceWaitsForAWorkerThatWaitsForAMonitor() {
    Object monitor = new Object();
    advanceWaitsForTheWorker(
        action -> {
          synchronized (monitor) {
            action.run();
          }
        });
  }

  @Test
  void advanceWaitsForAWorkerThatWaitsForALock() {
    ReentrantLock lock = new ReentrantLock();
    advanceWaitsForTheWorker(
        action -> {
          lock.lock();
          try {
            action.run();
          } finally {
            lock.unlock();
          }
        });
  }

  private void advanceWaitsForTheWorker(Consumer<Runnable> underLock) {
    Thread test = Thread.currentThread();
    CompletableFuture<Void> workerWaits = new CompletableFuture<>();
    Runnable holdUntilTheTestPauses =
        () -> {
          CompletableFuture<Thread> started = new CompletableFuture<>();
          jobs.guarded(underLock, started);
          Thread worker = started.join();
          until(() -> worker.getState() != Thread.State.RUNNABLE);
          workerWaits.complete(null);
          until(() -> test.getState() == Thread.State.TIMED_WAITING);
        };
    new Thread(() -> underLock.accept(holdUntilTheTestPauses)).start();
    workerWaits.join();

    calls.advanceTime(Duration.ZERO);

    assertThat(jobs.runsOf("guarded")).isOne();
  }

  private static void until(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      LockSupport.parkNanos(100_000);
    }
  }

  @Test
  void advanceDrivesAScheduledExecutorRunByRun() {
    AtomicInteger runs = new AtomicInteger();
    executor.scheduleWithFixedDelay(runs::incrementAndGet, 1, 1, TimeUnit.HOURS);

    calls.advanceTime(ofMinutes(250));

    assertThat(runs).hasValue(4);
  }

  @Test
  @AsyncTest(settings = {"every=1ms", "wait=50ms"})
  void realTimeCountsForADelayAndNeverForASchedule() {
    assertThat(jobs.later().join()).isOne();
    assertThat(jobs.runsOf("tick")).isZero();
  }

  @Test
  void callThatIsNotDueHoldsUpNeitherAWaitNorTheEndOfTheTest() {
    jobs.later();

    calls.awaitIdle();
    assertThat(calls.waiting()).hasSize(1);
  }
}
