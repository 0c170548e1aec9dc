package io.github.cdiasync.extension;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.extension.support.ChildJvm;
import io.github.cdiasync.extension.support.LoggedCount;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.logging.Formatter;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Overload, each kind in a JVM of its own with little memory. */
class SmallHeapTest {
  private static final Duration GUARD = Duration.ofSeconds(30);

  @TempDir Path folder;

  @ApplicationScoped
  public static class Jobs {
    static final CountDownLatch OBSERVERS_MAY_GO_ON = new CountDownLatch(1);

    @Async
    public <T> CompletableFuture<T> call(Callable<T> body) throws Exception {
      return completedFuture(body.call());
    }

    @Async(timeout = "1ms")
    public void timeOut() throws InterruptedException {
      block();
    }

    void observe(@Observes AsyncFailure failure) throws InterruptedException {
      OBSERVERS_MAY_GO_ON.await();
    }

    static boolean block() throws InterruptedException {
      new CountDownLatch(1).await();
      return true;
    }

    static SeContainer start() {
      return SeContainerInitializer.newInstance()
          .disableDiscovery()
          .addExtensions(new AsyncExtension())
          .addBeanClasses(Jobs.class)
          .initialize();
    }

    static <T> Future<T> submit(SeContainer container, Callable<T> body) {
      try {
        return container.select(Jobs.class).get().call(body);
      } catch (RuntimeException refused) {
        throw refused;
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }
  }

  private String run(String heap, Class<?> program, Map<String, String> environment)
      throws Exception {
    return new ChildJvm(folder, List.of("-Xmx" + heap, "-XX:+UseSerialGC"))
        .run(program, environment);
  }

  public static class StopsWithAFullQueue {
    public static void main(String[] arguments) {
      SeContainer first = Jobs.start();
      fillAndStop("calls", first, () -> Jobs.submit(first, Jobs::block));
      SeContainer second = Jobs.start();
      ExecutorService pool = second.select(ExecutorService.class).get();
      fillAndStop("tasks", second, () -> pool.submit(Jobs::block));
    }

    private static void fillAndStop(String what, SeContainer container, Supplier<Future<?>> next) {
      List<Future<?>> futures = new ArrayList<>();
      try {
        while (true) {
          futures.add(next.get());
        }
      } catch (RejectedExecutionException full) {
        long before = liveMegabytes();
        container.close();
        System.out.printf(
            "%d %s ended, and the heap %s%n",
            futures.stream().filter(Future::isDone).count(),
            what,
            liveMegabytes() <= before + 5 ? "did not grow" : "grew");
      }
    }
  }

  private static long liveMegabytes() {
    System.gc();
    return (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) >> 20;
  }

  @Test
  void stopWithAFullDefaultQueueEndsEveryCallAndTask() throws Exception {
    assertThat(run("128m", StopsWithAFullQueue.class, Map.of()))
        .contains(
            "100032 calls ended, and the heap did not grow",
            "100032 tasks ended, and the heap did not grow")
        .doesNotContain("OutOfMemoryError");
  }

  public static class NeverReads {
    private static final Logger LOG = Logger.getLogger("io.github.cdiasync");

    public static void main(String[] arguments) throws Exception {
      AtomicLong logged = new AtomicLong();
      Formatter formatter = new SimpleFormatter();
      LOG.setFilter(
          line -> {
            var unused = formatter.format(line); // A real log is slower than the calls that fail.
            if (line.getMessage().contains("nobody read")) {
              logged.addAndGet(LoggedCount.of(line.getMessage()));
            }
            return false;
          });
      long most = 0;
      try (SeContainer container = Jobs.start()) {
        Jobs jobs = container.select(Jobs.class).get();
        for (int made = 1; made <= 1_000_000; made++) {
          jobs.call(
              () -> {
                throw new IllegalStateException();
              });
          if (made % 200_000 == 0) {
            most = Math.max(most, liveMegabytes());
          }
        }
        container.select(AsyncMonitor.class).get().awaitIdle();
      }
      System.out.println(logged + " logged; megabytes: " + most);
    }
  }

  @Test
  void millionUnreadFailuresAreAllLoggedInFlatMemory() throws Exception {
    String output =
        run(
            "128m",
            NeverReads.class,
            Map.of(
                "CDI_ASYNC_EXECUTOR_DEFAULT_WHEN_FULL", "wait",
                "CDI_ASYNC_EXECUTOR_DEFAULT_QUEUE_SIZE", "1000",
                "CDI_ASYNC_EXECUTOR_DEFAULT_MAX_THREADS", "2"));

    assertThat(Integer.parseInt(output.replaceFirst("(?s).*megabytes: (\\d+).*", "$1")))
        .isLessThan(32);
    assertThat(output).contains("1000000 logged").doesNotContain("OutOfMemoryError");
  }

  public static class BlocksItsObservers {
    public static void main(String[] arguments) throws Exception {
      try (SeContainer container = Jobs.start()) {
        Jobs jobs = container.select(Jobs.class).get();
        AsyncMonitor monitor = container.select(AsyncMonitor.class).get();
        for (int made = 1; made <= 200_000; made++) {
          jobs.timeOut();
          while (made % 5_000 == 0
              && monitor.stats().total().ended(AsyncOutcome.TIMED_OUT) < made) {
            Thread.onSpinWait();
          }
        }
        Jobs.OBSERVERS_MAY_GO_ON.countDown();
        System.out.println("idle: " + monitor.awaitIdle(GUARD));
      }
    }
  }

  @Test
  void eventsThatWaitForBlockedObserversFitTheHeap() throws Exception {
    assertThat(run("128m", BlocksItsObservers.class, Map.of()))
        .contains("idle: true", "no event is fired")
        .doesNotContain("OutOfMemoryError");
  }

  public static class ExhaustsTheHeap {
    private static final int ROUNDS = 12;

    public static void main(String[] arguments) throws Exception {
      try (SeContainer container = Jobs.start()) {
        Jobs jobs = container.select(Jobs.class).get();
        AsyncMonitor monitor = container.select(AsyncMonitor.class).get();
        jobs.call(() -> 1).join(); // With a full heap the JVM could not initialise a class.
        Class.forName("java.util.concurrent.atomic.Striped64$Cell"); // Of a contended LongAdder.
        int good = 0;
        while (good < ROUNDS && everyCallEnds(jobs, monitor)) {
          good++;
        }
        System.out.println("good rounds: " + good);
      }
    }

    /** The other calls are let go just when not one more object fits. */
    private static boolean everyCallEnds(Jobs jobs, AsyncMonitor monitor) throws Exception {
      CountDownLatch full = new CountDownLatch(1);
      CompletableFuture<?>[] futures = new CompletableFuture<?>[20];
      CountDownLatch made = new CountDownLatch(1);
      futures[0] = jobs.call(() -> fill(made, full));
      for (int i = 1; i < futures.length; i++) {
        futures[i] =
            jobs.call(
                () -> {
                  full.await();
                  return 1;
                });
      }
      made.countDown();
      while (true) {
        try {
          return monitor.awaitIdle(GUARD) && CompletableFuture.allOf(futures).isDone();
        } catch (OutOfMemoryError meanwhile) {
          // Ask again.
        }
      }
    }

    private static Object fill(CountDownLatch made, CountDownLatch full) throws Exception {
      made.await();
      Object[] chain = null;
      for (int size = 1 << 16, failures = 0; failures < 12; ) {
        try {
          Object[] next = new Object[size];
          next[0] = chain;
          chain = next;
        } catch (OutOfMemoryError noRoom) {
          size = Math.max(1, size / 16);
          if (++failures == 6) {
            full.countDown();
          }
        }
      }
      return chain.length;
    }
  }

  @Test
  void bodyThatExhaustsTheHeapLeavesNoOtherFutureOpen() throws Exception {
    Map<String, String> fewThreads = Map.of("CDI_ASYNC_EXECUTOR_DEFAULT_MAX_THREADS", "8");

    assertThat(run("24m", ExhaustsTheHeap.class, fewThreads))
        .contains("good rounds: " + ExhaustsTheHeap.ROUNDS);
  }
}
