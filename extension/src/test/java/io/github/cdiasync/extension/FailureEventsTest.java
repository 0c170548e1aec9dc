package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Singleton;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Where the failure of a void call goes. */
class FailureEventsTest {
  @RegisterExtension final App app = new App();

  private final RuntimeException boom = new IllegalStateException("boom");

  @ApplicationScoped
  static class Mailer {
    @Async
    void send(String address, Integer copies, Throwable failure) throws Throwable {
      throw failure;
    }
  }

  /** Observers that do what the test says. */
  @Singleton
  static class Observers {
    Consumer<AsyncFailure> first = failure -> {};
    Consumer<AsyncFailure> second = failure -> {};
    Consumer<AsyncFailure> async = failure -> {};

    void first(@Observes @Priority(10) AsyncFailure failure) {
      first.accept(failure);
    }

    void second(@Observes @Priority(20) AsyncFailure failure) {
      second.accept(failure);
    }

    void async(@ObservesAsync AsyncFailure failure) {
      async.accept(failure);
    }
  }

  private Observers start() {
    return app.start(Mailer.class, Work.class, Observers.class).get(Observers.class);
  }

  private void fail(RuntimeException failure) {
    app.get(Work.class)
        .run(
            () -> {
              throw failure;
            });
  }

  @Test
  void oneEventAndOneLogEntryThatShowNoArgument() throws Throwable {
    start();
    Error error = new NoClassDefFoundError();
    app.get(Mailer.class).send("secret@example.com", null, error);
    app.awaitIdle();

    assertThat(app.failures()).hasSize(1);
    AsyncFailure failure = app.failures().get(0);
    assertThat(failure.cause()).isSameAs(error);
    assertThat(failure.call().beanClass()).isEqualTo(Mailer.class);
    assertThat(failure.call().method().getName()).isEqualTo("send");
    assertThat(failure.call().executorName()).isEqualTo("default");
    assertThat(failure.call().arguments()).containsExactly("secret@example.com", null, error);
    assertThat(app.logs.errors()).extracting(r -> (Object) r.getThrown()).containsExactly(error);
    assertThat(
            List.of(
                failure.toString(),
                failure.call().toString(),
                app.logs.errors().get(0).getMessage()))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("Mailer.send(String, Integer, Throwable)")
                    .doesNotContain("secret"));
  }

  @Test
  void failedFutureFiresNoEvent() {
    start();
    assertThat(failureOf(app.get(Work.class).future(() -> failedFuture(boom)))).isSameAs(boom);
    app.awaitIdle();

    assertThat(app.failures()).isEmpty();
    assertThat(app.logs.errors()).isEmpty();
  }

  @Test
  void synchronousObserverKeepsItOutOfTheLog() {
    start().second = AsyncFailure::markHandled;
    fail(boom);
    app.awaitIdle();

    assertThat(app.failures()).hasSize(1);
    assertThat(app.logs.errors()).isEmpty();
  }

  @Test
  void asynchronousObserverIsToldButTooLateToHandleIt() {
    List<Throwable> seen = new CopyOnWriteArrayList<>();
    start().async =
        failure -> {
          seen.add(failure.cause());
          failure.markHandled();
        };
    fail(boom);
    app.awaitIdle();

    assertThat(seen).containsExactly(boom);
    assertThat(app.logs.errors()).hasSize(1);
  }

  @Test
  void observersThatThrowAreLoggedBesideTheOriginal() {
    RuntimeException fromFirst = new RuntimeException("first");
    RuntimeException fromAsync = new RuntimeException("async");
    Observers observers = start();
    observers.first =
        failure -> {
          throw fromFirst;
        };
    observers.async =
        failure -> {
          throw fromAsync;
        };
    fail(boom);
    app.awaitIdle();

    assertThat(app.failures()).hasSize(1);
    assertThat(app.logs.errors()).hasSize(3);
    assertThat(app.logs.errors().get(0).getThrown()).isSameAs(fromFirst);
    assertThat(app.logs.errors().get(1).getThrown()).isSameAs(boom);
    assertThat(app.logs.errors().get(2).getThrown()).hasSuppressedException(fromAsync);
  }

  @Test
  void failureOfACallThatAnObserverLedToIsLoggedNotFired() {
    RuntimeException again = new RuntimeException("again");
    Observers observers = start();
    observers.first = failure -> fail(again);
    observers.async = failure -> app.get(Work.class).run(() -> fail(again));
    fail(boom);
    app.awaitIdle();

    assertThat(app.failures()).extracting(AsyncFailure::cause).containsExactly(boom);
    assertThat(app.logs.errors())
        .extracting(r -> (Object) r.getThrown())
        .containsExactlyInAnyOrder(boom, again, again);
  }

  @Test
  void nextCallOnThatThreadIsFiredAgain() {
    app.set("executor.default.max-threads", "1");
    start();
    fail(boom);
    fail(boom);
    app.awaitIdle();

    assertThat(app.failures()).hasSize(2);
  }

  @Test
  void failureAfterACancelIsLogged() {
    start();
    Gate gate = app.gate();
    Future<String> result =
        app.get(Work.class)
            .supply(
                () -> {
                  gate.pass();
                  throw boom;
                });
    gate.awaitArrivals(1);
    result.cancel(false);
    gate.open();
    app.awaitIdle();

    assertThat(app.logs.at(java.util.logging.Level.WARNING))
        .extracting(r -> (Object) r.getThrown())
        .containsExactly(boom);
  }

  @Test
  void failureAfterTheCallerCompletedTheFutureIsLogged() {
    start();
    CompletableFuture<String> inner = new CompletableFuture<>();
    app.get(Work.class).stage(() -> inner).toCompletableFuture().complete("fallback");
    inner.completeExceptionally(boom);
    app.awaitIdle();

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("Work.stage(Supplier)", "had completed its future");
  }

  @Test
  void usersCanMakeTheEventInTheirOwnTests() throws Exception {
    Method send =
        Mailer.class.getDeclaredMethod("send", String.class, Integer.class, Throwable.class);
    AsyncFailure failure =
        new AsyncFailure(
            AsyncCall.of(Mailer.class, send, Arrays.asList("secret", null), "mail"), boom);

    assertThat(failure.call().arguments()).containsExactly("secret", null);
    assertThat(failure.isHandled()).isFalse();
    failure.markHandled();
    assertThat(failure.isHandled()).isTrue();
    assertThat(failure + " " + failure.call()).contains("'mail'").doesNotContain("secret");
  }
}
