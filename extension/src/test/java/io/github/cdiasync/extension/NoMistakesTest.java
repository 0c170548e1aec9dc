package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.concurrent.Asynchronous;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Code and settings that only resemble a mistake deploy, even under strict. */
class NoMistakesTest {
  @RegisterExtension final App app = new App().set("strict", "true");

  static class Formatter {
    void format() {}
  }

  @ApplicationScoped
  static class SharedConnection {
    @PreDestroy
    void close() {}
  }

  @Singleton
  static class OnlyConnection {
    @PreDestroy
    void close() {}
  }

  @Dependent
  static class Connection {
    @PreDestroy
    void close() {}
  }

  /** Nothing that it uses is destroyed with it. */
  static class Sender {
    @Inject Formatter formatter;
    @Inject SharedConnection shared;
    @Inject OnlyConnection only;
    final Connection own = new Connection();

    @Async
    CompletableFuture<String> send() {
      return here();
    }

    @Async
    void on(@Observes Locale event, Formatter formatter, SharedConnection connection) {}
  }

  @Singleton
  static class LooksUpAnother {
    @Inject Instance<Formatter> formatters;
    @Inject Connection connection;

    @Async
    void send() {}
  }

  @ApplicationScoped
  static class LooksItselfUp {
    @Inject Instance<LooksItselfUp> self;

    @Async
    void send() {}
  }

  @Test
  void beansThatOutliveTheCallAreNoHazard() {
    app.start(
        Sender.class,
        LooksUpAnother.class,
        LooksItselfUp.class,
        Formatter.class,
        SharedConnection.class,
        OnlyConnection.class,
        Connection.class);

    assertThat(resultOf(app.get(Sender.class).send())).startsWith("cdi-async-default-");
  }

  static class OfConcurrency {
    @Asynchronous
    CompletableFuture<String> send() {
      return here();
    }
  }

  @Test
  void concurrencyAnnotationIsNotItsOwnRival() {
    app.start(OfConcurrency.class);

    assertThat(resultOf(app.get(OfConcurrency.class).send())).startsWith("cdi-async-default-");
  }

  @Test
  void executorBeanShadowsOnlyThePoolOfItsName() {
    app.set("executor.default.max-threads", "1").start(Work.class, Threads.Beans.class);

    assertThat(resultOf(app.get(Work.class).supply(Work::thread))).isEqualTo("cdi-async-default-1");
  }

  static class Limited {
    @Async(value = "reports", maxConcurrency = 1)
    CompletableFuture<String> send() {
      return here();
    }
  }

  @Test
  void lineOfALimitMayBeSizedOnAnExecutorBean() {
    app.set("executor.reports.queue-size", "5").set("executor.reports.when-full", "wait");

    app.start(Limited.class, Threads.Beans.class);

    assertThat(resultOf(app.get(Limited.class).send())).contains("reports");
  }
}
