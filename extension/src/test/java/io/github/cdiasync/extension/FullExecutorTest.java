package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Waiting;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jboss.weld.environment.se.Weld;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Waiting calls meet an executor that is not ours, and is full. */
class FullExecutorTest {
  @RegisterExtension final App app = new App();

  @Singleton
  @Named("foreign")
  static class Foreign implements Executor {
    volatile Executor behaviour = task -> new Thread(task).start();

    @Override
    public void execute(Runnable task) {
      behaviour.execute(task);
    }
  }

  @ApplicationScoped
  static class Jobs {
    @Async(value = "foreign", delay = "1ms")
    public void later() {}

    @Async(delay = "1ms")
    public CompletableFuture<String> other() {
      return CompletableFuture.completedFuture("ran");
    }

    @Async(value = "foreign", whenBusy = Async.WhenBusy.REPLACE)
    @Async.Retry(delay = "1m")
    public void save() {
      throw new IllegalStateException();
    }
  }

  /** This needs the real timer, which has one thread. */
  @Test
  void executorThatBlocksStopsNoOtherAlarm() {
    var blocked = new CountDownLatch(1);
    var room = new CountDownLatch(1);
    try (var container =
        new Weld()
            .disableDiscovery()
            .addExtension(new AsyncExtension())
            .beanClasses(Foreign.class, Jobs.class)
            .initialize()) {
      container.select(Foreign.class).get().behaviour =
          task -> {
            blocked.countDown();
            Waiting.await(room);
            task.run();
          };
      Jobs jobs = container.select(Jobs.class).get();
      jobs.later();
      Waiting.await(blocked);

      assertThat(jobs.other()).succeedsWithin(Waiting.GUARD.dividedBy(2));
      room.countDown();
    }
  }

  @Test
  void refusedReplacementIsReportedForTheCallThatItReplaced() {
    Jobs jobs = app.start(Foreign.class, Jobs.class).get(Jobs.class);
    jobs.save();
    Waiting.until(
        "the back-off",
        () -> app.timer.alarmsSet() == 1 && app.stats().running() + app.stats().waiting() == 1);
    app.get(Foreign.class).behaviour =
        task -> {
          throw new RejectedExecutionException("full");
        };

    jobs.save();

    app.awaitIdle();
    assertThat(app.failures())
        .singleElement()
        .extracting(AsyncFailure::cause)
        .asString()
        .contains("full");
  }
}
