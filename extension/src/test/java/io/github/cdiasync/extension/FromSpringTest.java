package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.support.App;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.lang.reflect.Method;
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
import org.springframework.scheduling.annotation.AsyncConfigurer;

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
}
