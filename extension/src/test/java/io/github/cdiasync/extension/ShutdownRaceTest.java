package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Waiting;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Closes real containers under calls from several threads. */
class ShutdownRaceTest {
  private static final int CALLERS = 4;
  private static final int CALLS_EACH = 2000;

  @RegisterExtension final App app = new App();

  /** How often a void call's body ended well, and how often it was reported to each observer. */
  static class Ticket {
    final AtomicInteger succeeded = new AtomicInteger();
    final AtomicInteger fired = new AtomicInteger();
    final AtomicInteger firedAsync = new AtomicInteger();
    volatile Throwable cause;
  }

  @ApplicationScoped
  static class Alive {
    void touch() {}
  }

  static class Jobs {
    @Inject Alive alive;

    @Async
    void send(Ticket ticket, boolean fail) {
      alive.touch();
      if (fail) {
        throw new ArithmeticException();
      }
      ticket.succeeded.incrementAndGet();
    }

    @Async(maxConcurrency = 2)
    CompletableFuture<String> limited() {
      alive.touch();
      return here();
    }

    @Async
    CompletableFuture<String> pending() {
      return new CompletableFuture<>();
    }
  }

  static class Observers {
    @Inject Alive alive;

    private Ticket ticket(AsyncFailure failure) {
      alive.touch();
      return (Ticket) failure.call().arguments().get(0);
    }

    void sync(@Observes AsyncFailure failure) {
      failure.markHandled();
      ticket(failure).cause = failure.cause();
      ticket(failure).fired.incrementAndGet();
    }

    void async(@ObservesAsync AsyncFailure failure) {
      ticket(failure).firedAsync.incrementAndGet();
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyAcceptedCallHasOneOutcomeWhenCloseReturns(int seed) {
    app.set("shutdown-timeout", seed % 3 + "ms")
        .set("executor.default.max-threads", "3")
        .set("executor.default.queue-size", "500");
    Jobs jobs = app.start(Jobs.class, Alive.class, Observers.class).get(Jobs.class);
    AsyncMonitor monitor =
        app.container()
            .getBeanManager()
            .getContext(ApplicationScoped.class)
            .get(monitorBean(), app.container().getBeanManager().createCreationalContext(null));
    Queue<Ticket> tickets = new ConcurrentLinkedQueue<>();
    Queue<Future<String>> futures = new ConcurrentLinkedQueue<>();
    CountDownLatch underWay = new CountDownLatch(1 + new Random(seed).nextInt(1500));
    List<CompletableFuture<Void>> callers =
        IntStream.range(0, CALLERS)
            .mapToObj(
                n ->
                    CompletableFuture.runAsync(
                        () -> call(jobs, new Random(seed * 31L + n), tickets, futures, underWay),
                        Threads.named("caller")))
            .toList();
    Waiting.await(underWay);

    app.close();
    assertThat(futures).allMatch(Future::isDone);
    callers.forEach(Waiting::resultOf);
    assertThat(futures).allMatch(Future::isDone);
    assertThat(monitor.inFlight()).isZero();
    assertThat(tickets).allSatisfy(ShutdownRaceTest::assertOneOutcome);
    AsyncStats.Figures total = monitor.stats().total();
    assertThat(Arrays.stream(AsyncOutcome.values()).mapToLong(total::ended).sum())
        .isEqualTo(total.submitted());
    assertThat(app.logs.errors()).isEmpty();
  }

  @SuppressWarnings("unchecked")
  private Bean<AsyncMonitor> monitorBean() {
    return (Bean<AsyncMonitor>)
        app.container().getBeanManager().getBeans(AsyncMonitor.class).iterator().next();
  }

  static IntStream seeds() {
    return IntStream.range(0, 30);
  }

  private static void call(
      Jobs jobs,
      Random random,
      Queue<Ticket> tickets,
      Queue<Future<String>> futures,
      CountDownLatch underWay) {
    for (int i = 0; i < CALLS_EACH; i++) {
      underWay.countDown();
      int kind = random.nextInt(4);
      try {
        if (kind < 2) {
          Ticket ticket = new Ticket();
          jobs.send(ticket, kind == 0);
          tickets.add(ticket);
        } else {
          futures.add(kind == 2 ? jobs.limited() : jobs.pending());
        }
      } catch (RejectedExecutionException refused) {
        assertThat(refused).hasMessageContaining("Jobs.");
      }
    }
  }

  private static void assertOneOutcome(Ticket ticket) {
    assertThat(ticket.firedAsync).hasValue(ticket.fired.get());
    if (ticket.cause == null) {
      assertThat(ticket.succeeded).hasValue(1);
    } else {
      // A body that was running when it was cut off may still have reached its end.
      assertThat(ticket.cause)
          .isInstanceOfAny(ArithmeticException.class, AsyncAbortedException.class);
      assertThat(ticket.fired).hasValue(1);
    }
  }
}
