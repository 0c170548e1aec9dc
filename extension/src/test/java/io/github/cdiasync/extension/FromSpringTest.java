package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Waiting;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler;
import org.springframework.core.task.TaskDecorator;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.Scheduled;

/** A Spring service with an AsyncConfigurer, two named pools and a TaskDecorator, once ported. */
class FromSpringTest {
  private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

  @RegisterExtension final App app = new App();

  @Singleton
  static class Alerts {
    final List<String> sent = new CopyOnWriteArrayList<>();

    void send(Method method, List<Object> arguments, Throwable cause) {
      sent.add(TENANT.get() + " " + method.getName() + arguments + " " + cause.getMessage());
    }
  }

  @ApplicationScoped
  static class AsyncConfiguration implements AsyncTaskDecorator {
    @Inject Alerts alerts;

    // AsyncConfigurer.getAsyncExecutor
    @Produces
    @ApplicationScoped
    @Named("taskExecutor")
    ExecutorService executor() {
      return Executors.newFixedThreadPool(8);
    }

    void close(@Disposes @Named("taskExecutor") ExecutorService executor) {
      executor.shutdown();
    }

    // AsyncUncaughtExceptionHandler.handleUncaughtException
    void onFailure(@Observes AsyncFailure failure) {
      alerts.send(failure.call().method(), failure.call().arguments(), failure.cause());
      failure.markHandled();
    }

    // TaskDecorator.decorate
    @Override
    public Runnable decorate(AsyncCall call, Runnable task) {
      String tenant = TENANT.get();
      return () -> {
        String before = TENANT.get();
        TENANT.set(tenant);
        try {
          task.run();
        } finally {
          TENANT.set(before);
        }
      };
    }
  }

  @ApplicationScoped
  static class Shop {
    @Async
    Future<String> audit() {
      return where();
    }

    @Async("reports")
    Future<String> report() {
      return where();
    }

    @Async("mail")
    void mail(String address) {
      throw new IllegalStateException(Thread.currentThread().getName());
    }

    private static Future<String> where() {
      return CompletableFuture.completedFuture(
          TENANT.get() + " " + Thread.currentThread().getName());
    }
  }

  @Test
  void keepsItsPoolsItsHandlerAndItsTenant() {
    app.set("executor.mail.max-threads", "4")
        .set("executor.reports.max-threads", "2")
        .start(Alerts.class, AsyncConfiguration.class, Shop.class);
    Shop shop = app.get(Shop.class);

    TENANT.set("north");
    try {
      assertThat(resultOf(shop.audit())).matches("north pool-\\d+-thread-1");
      assertThat(resultOf(shop.report())).isEqualTo("north cdi-async-reports-1");
      shop.mail("a@example.com");
    } finally {
      TENANT.remove();
    }
    app.awaitIdle();

    assertThat(app.get(Alerts.class).sent)
        .containsExactly("north mail[a@example.com] cdi-async-mail-1");
  }

  static class Unported implements AsyncConfigurer, TaskDecorator {
    @Produces
    AsyncUncaughtExceptionHandler handler() {
      return (failure, method, arguments) -> {};
    }

    @Override
    public Runnable decorate(Runnable task) {
      return task;
    }

    @Async
    @org.springframework.transaction.annotation.Transactional
    void save() {}
  }

  @Test
  void whatOnlySpringWouldHeedIsAWarning() {
    assertThat(app.start(Unported.class).logs.warnings())
        .singleElement()
        .asString()
        .contains(
            "found 4 warnings",
            "CDIASYNC-215 " + Unported.class.getName() + ": it supplies Spring's AsyncConfigurer",
            "Fix: Implement AsyncTaskDecorator",
            "Fix: Observe AsyncFailure",
            "save(): Spring's @Transactional has no effect");
  }

  @org.springframework.transaction.annotation.Transactional
  static class UnportedClass {
    @Async
    void save() {}
  }

  @Test
  void springsTransactionalOnTheClassIsAWarningToo() {
    assertThat(app.start(UnportedClass.class).logs.warnings())
        .singleElement()
        .asString()
        .contains("save(): Spring's @Transactional has no effect");
  }

  @org.springframework.transaction.annotation.Transactional
  static class ForBoth implements TaskDecorator, AsyncTaskDecorator {
    @Override
    public Runnable decorate(Runnable task) {
      return task;
    }

    @Override
    public Runnable decorate(AsyncCall call, Runnable task) {
      return task;
    }

    @Async
    @jakarta.transaction.Transactional
    void save() {}
  }

  @Test
  void beanThatServesBothContainersIsNoWarning() {
    assertThat(app.start(ForBoth.class).logs.warnings()).isEmpty();
  }

  static class OnlyScheduled {
    @Scheduled(cron = "0 30 2 * * *")
    void closeTheDay() {}
  }

  static class StillRetryable {
    @Async
    @Retryable
    void book() {}
  }

  @Test
  void springsScheduleAndRetryAreWarnings() {
    assertThat(
            app.set("strict", "true")
                .start(OnlyScheduled.class, StillRetryable.class)
                .logs
                .warnings())
        .singleElement()
        .asString()
        .contains(
            "found 2 warnings",
            "closeTheDay(): Spring's @Scheduled has no effect",
            "Fix: Replace it with @Async.Schedule",
            "book(): Spring's @Retryable has no effect",
            "Fix: Replace it with @Async.Retry");
  }

  @ApplicationScoped
  static class Ported {
    final List<String> done = new CopyOnWriteArrayList<>();

    // was @Scheduled(fixedRate = 5, timeUnit = MINUTES)
    @Async.Schedule(every = "5m")
    void poll() {
      done.add("polled");
    }

    // was @Async @Retryable(includes = IOException.class, maxRetries = 4, delay = 2000)
    @Async.Retry(retryOn = IOException.class, maxAttempts = 5, delay = "2s")
    CompletableFuture<Void> book() throws IOException {
      done.add("tried");
      throw new IOException("unavailable");
    }

    List<String> done() {
      return done;
    }
  }

  @Test
  void portedScheduleAndRetryRun() throws Exception {
    Ported ported = app.start(Ported.class, Threads.SameThread.class).get(Ported.class);
    CompletableFuture<Void> booking = ported.book();

    Waiting.until(
        "a poll and the last attempt",
        () -> {
          app.timer.advance(Duration.ofSeconds(10));
          return booking.isDone() && ported.done().contains("polled");
        });

    assertThat(booking).isCompletedExceptionally();
    assertThat(ported.done()).filteredOn("tried"::equals).hasSize(5);
  }
}
