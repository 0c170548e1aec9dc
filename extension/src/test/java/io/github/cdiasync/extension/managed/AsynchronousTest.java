package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Waiting.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.Asynchronous;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;

/** Jakarta Concurrency's own annotation, where no server implements it. */
class AsynchronousTest extends WithProviders {
  private final IOException failure = new IOException("no printer");

  @ApplicationScoped
  @ManagedExecutorDefinition(name = "java:app/concurrent/reports", maxAsync = 1)
  static class Reports {
    @Asynchronous(executor = "java:app/concurrent/reports")
    CompletableFuture<String> thread() {
      return Asynchronous.Result.complete(Thread.currentThread().getName());
    }

    @Asynchronous
    <T> CompletableFuture<T> call(Supplier<CompletableFuture<T>> body) {
      return body.get();
    }

    @Asynchronous
    void run(Runnable body) {
      body.run();
    }
  }

  @ApplicationScoped
  static class Lost {
    @Asynchronous(executor = "java:app/concurrent/nowhere")
    void run() {}
  }

  private Reports reports() {
    oneThread(Reports.class);
    return app.get(Reports.class);
  }

  @Test
  void runsOnTheNamedExecutorOrTheDefault() {
    Reports reports = reports();

    assertThat(resultOf(reports.thread())).isEqualTo("cdi-async-reports-1");
    assertThat(resultOf(reports.call(Work::here))).isEqualTo("cdi-async-default-1");
    app.awaitIdle();
    assertThat(app.logs.warnings()).isEmpty();
  }

  @ApplicationScoped
  @Asynchronous
  static class Whole {
    CompletableFuture<String> covered() {
      return Work.here();
    }

    @Async.Exclude
    CompletableFuture<String> excluded() {
      return Work.here();
    }

    String getter() {
      return Work.thread();
    }
  }

  @Test
  void onAClassItSkipsWhatIsExcludedOrCannotBeAsynchronous() {
    Whole whole = app.start(Whole.class).get(Whole.class);

    assertThat(resultOf(whole.covered())).startsWith("cdi-async-default");
    assertThat(resultOf(whole.excluded())).isEqualTo(Work.thread());
    assertThat(whole.getter()).isEqualTo(Work.thread());
    assertThat(app.logs.warnings()).singleElement().asString().contains("CDIASYNC-201", "getter()");
  }

  @Test
  void theMethodHasItsCallersFutureAndMayCompleteItLater() {
    Reports reports = reports();
    AtomicReference<CompletableFuture<String>> inside = new AtomicReference<>();

    CompletableFuture<String> future =
        reports.call(() -> inside.updateAndGet(none -> Asynchronous.Result.getFuture()));
    Throwable afterwards = failureOf(app.get(Work.class).supply(Asynchronous.Result::getFuture));

    assertThat(afterwards)
        .as("the next call on that thread has no Result")
        .isInstanceOf(IllegalStateException.class);
    assertThat(future).isSameAs(inside.get()).isNotDone();
    inside.get().complete("late");
    app.awaitIdle();
    assertThat(future).isCompletedWithValue("late");
  }

  @Test
  void theMethodSeesThatItsCallerHasCancelled() {
    Reports reports = reports();
    Gate gate = app.gate();
    AtomicBoolean sawIt = new AtomicBoolean();
    CompletableFuture<String> future =
        reports.call(
            () -> {
              gate.pass();
              sawIt.set(Asynchronous.Result.getFuture().isCancelled());
              return Asynchronous.Result.getFuture();
            });
    gate.awaitArrivals(1);

    future.cancel(false);
    gate.open();
    app.awaitIdle();

    assertThat(sawIt).isTrue();
    assertThat(app.logs.warnings()).isEmpty();
  }

  private <T> CompletableFuture<T> failThroughResult() {
    CompletableFuture<T> future = Asynchronous.Result.getFuture();
    future.completeExceptionally(failure);
    return future;
  }

  @Test
  void bothWaysOfPassingOnACheckedExceptionWork() {
    Reports reports = reports();

    assertThat(failureOf(reports.call(this::failThroughResult))).isSameAs(failure);
    assertThat(
            failureOf(
                reports.call(
                    () -> {
                      throw new CompletionException(failure);
                    })))
        .isSameAs(failure);
    app.awaitIdle();
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void aVoidMethodThatFailsItsResultFiresAnEvent() {
    reports().run(this::failThroughResult);
    app.awaitIdle();

    assertThat(app.failures()).map(AsyncFailure::cause).containsExactly(failure);
  }

  @Test
  void aVoidMethodsResultThatFailsAfterItHasReturnedIsLogged() {
    AtomicReference<CompletableFuture<?>> result = new AtomicReference<>();
    reports().run(() -> result.set(Asynchronous.Result.getFuture()));
    app.awaitIdle();

    result.get().completeExceptionally(failure);

    assertThat(app.logs.errors()).map(LogRecord::getThrown).containsExactly(failure);
  }

  @Test
  void aFailedResultThatNobodyReadsIsLogged() {
    reports().call(this::failThroughResult);
    app.awaitIdle();

    until(
        "it is logged",
        () -> {
          System.gc();
          return !app.logs.warnings().isEmpty();
        });

    assertThat(app.logs.at(java.util.logging.Level.WARNING).get(0).getThrown()).isSameAs(failure);
  }

  @Test
  void aResultThatIsNeverCompletedEndsAtShutdown() {
    app.set("shutdown-timeout", "1ms");
    CompletableFuture<String> future = reports().call(Asynchronous.Result::getFuture);
    resultOf(named("default").submit(() -> true));

    app.close();

    assertThat(failureOf(future)).isInstanceOf(AsyncAbortedException.class);
  }

  @Test
  void dependentStagesRunOnTheExecutorInTheirOwnContext() {
    Reports reports = reports();
    Tenant.set("caller");
    CompletableFuture<String> future =
        reports.call(() -> Asynchronous.Result.complete(Tenant.get()));
    Tenant.set("chainer");

    CompletableFuture<String> chain =
        future
            .thenApply(first -> first + " " + Tenant.get())
            .thenApplyAsync(both -> both + " " + Tenant.get() + " " + Work.thread());

    assertThat(resultOf(chain)).isEqualTo("caller chainer chainer cdi-async-default-1");
  }

  @Test
  void anUnknownExecutorFailsTheDeployment() {
    assertThat(app.failToStart(Lost.class))
        .contains("CDIASYNC-104", "java:app/concurrent/nowhere", "@ManagedExecutorDefinition");
  }
}
