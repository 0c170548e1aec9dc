package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.LoggedCount;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** When very many calls fail, each is accounted for, in bounded memory and a readable log. */
class FailureFloodTest {
  private static final int OBSERVER_THREADS = 64;

  @RegisterExtension final App app = new App();

  @Singleton
  static class SlowObserver {
    volatile Gate gate;

    @Async(value = "nowhere", timeout = "1s")
    void mail() {}

    void observe(@Observes AsyncFailure failure) {
      failure.markHandled();
      gate.passStubbornly();
    }

    @Produces
    @Named("nowhere")
    static Executor neverRuns() {
      return task -> {};
    }
  }

  private Gate timeOut(int calls) {
    SlowObserver bean = app.start(SlowObserver.class).get(SlowObserver.class);
    bean.gate = app.gate();
    for (int made = 1; made <= calls; made++) {
      bean.mail();
      app.timer.advance(Duration.ofSeconds(1));
      if (made == OBSERVER_THREADS) {
        bean.gate.awaitArrivals(OBSERVER_THREADS);
      }
    }
    return bean.gate;
  }

  private long logged(String text) {
    return app.logs.messages(Level.SEVERE).stream()
        .filter(message -> message.contains(text))
        .mapToLong(LoggedCount::of)
        .sum();
  }

  @Test
  void eventsThatShutdownCannotWaitForAreCounted() {
    app.set("shutdown-timeout", "0s");
    timeOut(5_000);
    List<AsyncFailure> fired = app.failures();

    app.close();

    assertThat(fired).hasSize(OBSERVER_THREADS);
    assertThat(app.logs.messages(Level.SEVERE))
        .singleElement()
        .asString()
        .contains((5_000 - OBSERVER_THREADS) + " of ", "SlowObserver.mail()", "TIMED_OUT");
  }

  @Test
  void eventsBeyondTheQueueSizeAreLoggedAndNotFired() {
    app.set("executor.nowhere.queue-size", "1500")
        .set("method." + SlowObserver.class.getName() + ".mail.max-concurrency", "1");
    Gate gate = timeOut(5_000);
    List<AsyncFailure> fired = app.failures();
    Waiting.until("the rest is logged", () -> app.monitor().inFlight() == OBSERVER_THREADS + 1_500);

    gate.open();
    app.awaitIdle();
    app.close();

    assertThat(fired).hasSize(OBSERVER_THREADS + 1_500);
    assertThat(logged("no event is fired")).isEqualTo(5_000 - fired.size());
  }

  @Test
  void equalFailuresAreEachAccountedForWithFewStackTraces() {
    Work work = app.start(Work.class).get(Work.class);
    for (int order = 0; order < 4_000; order++) {
      String message = "order " + order;
      work.run(
          () -> {
            throw new IllegalStateException(message);
          });
    }
    app.awaitIdle();
    RuntimeException different = new IllegalStateException("from another line");
    work.run(
        () -> {
          throw different;
        });
    app.close();

    assertThat(logged("Work.run(Runnable)")).isEqualTo(4_001);
    assertThat(app.logs.errors().stream().map(LogRecord::getThrown).filter(e -> e != null))
        .hasSize(11)
        .contains(different);
    assertThat(app.logs.messages(Level.SEVERE))
        .hasSizeLessThan(1_010)
        .anyMatch(line -> line.matches(".* failed.*IllegalStateException: order \\d+'"));
  }

  @Test
  void failingTasksOfAnInjectedPoolAreLoggedInTheSameWay() {
    ExecutorService pool = app.start().get(ExecutorService.class);
    for (int i = 0; i < 100; i++) {
      pool.execute(
          () -> {
            throw new IllegalStateException();
          });
    }
    app.close();

    assertThat(logged("failed")).isEqualTo(100);
    assertThat(app.logs.errors()).filteredOn(line -> line.getThrown() != null).hasSize(10);
  }
}
