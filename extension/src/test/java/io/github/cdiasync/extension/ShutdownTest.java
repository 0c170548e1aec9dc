package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.blockedIn;
import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.enterprise.event.Shutdown;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Closing the container while calls are in flight. */
class ShutdownTest {
  @RegisterExtension final App app = new App();

  @Singleton
  static class Diary {
    final List<String> entries = new CopyOnWriteArrayList<>();
    Runnable onShutdown = () -> {};

    void stopping(@Observes Shutdown event) {
      onShutdown.run();
    }
  }

  @ApplicationScoped
  static class Store {
    @Inject Diary diary;

    void write(String entry) {
      diary.entries.add(entry);
    }

    @PreDestroy
    void destroyed() {
      diary.entries.add("destroyed");
    }
  }

  /** Dependent, so that a test can keep calling it when the container is gone. */
  static class Jobs {
    @Async
    void send(String order, Runnable body) {
      body.run();
    }

    @Async
    CompletableFuture<String> call(Supplier<CompletableFuture<String>> body) {
      return body.get();
    }

    @Async(maxConcurrency = 1, timeout = "1h")
    CompletableFuture<String> limited(Supplier<CompletableFuture<String>> body) {
      return body.get();
    }
  }

  static class Rescuer {
    @Inject Store store;

    void sync(@Observes AsyncFailure failure) {
      store.write("kept " + failure.call().arguments().get(0));
    }

    void async(@ObservesAsync AsyncFailure failure) {
      store.write("told " + failure.call().arguments().get(0));
    }
  }

  private Jobs jobs;
  private Store store;
  private Diary diary;

  private void start(Class<?>... more) {
    app.customise(weld -> weld.addBeanClasses(more)).start(Jobs.class, Store.class, Diary.class);
    jobs = app.get(Jobs.class);
    store = app.get(Store.class);
    diary = app.get(Diary.class);
  }

  private static void assertCutOff(Throwable failure) {
    assertThat(((AsyncAbortedException) failure).reason())
        .isEqualTo(AsyncAbortedException.Reason.SHUTDOWN);
  }

  @Test
  void callsAndTheirFollowUpsFinishBeforeBeansAreDestroyed() {
    app.set("executor.default.max-threads", "1");
    start();
    Gate gate = app.gate();
    jobs.send(
        "1",
        () -> {
          gate.pass();
          store.write("running");
        });
    jobs.send("2", () -> store.write("waiting"));
    jobs.send("3", () -> jobs.send("4", () -> store.write("follow-up")));
    diary.onShutdown =
        () -> {
          jobs.send("5", () -> store.write("from an observer"));
          gate.open();
        };
    app.close();

    assertThat(diary.entries)
        .containsExactlyInAnyOrder(
            "running", "waiting", "from an observer", "follow-up", "destroyed")
        .endsWith("destroyed");
    assertThat(app.logs.warnings()).isEmpty();
    assertThat(app.logs.errors()).isEmpty();
  }

  @Test
  void pastTheLimitEveryCallEndsWhileBeansStillWork() {
    app.set("executor.default.max-threads", "1").set("shutdown-timeout", "10ms");
    start(Rescuer.class);
    Gate gate = app.gate();
    CompletableFuture<String> stage = new CompletableFuture<>();
    List<Future<String>> futures =
        new ArrayList<>(List.of(jobs.limited(() -> stage), jobs.limited(Work::here)));
    jobs.send(
        "running",
        () -> {
          try {
            gate.pass();
          } finally {
            store.write("unwound");
          }
        });
    jobs.send("waiting", () -> store.write("must not run"));
    futures.add(jobs.call(Work::here));
    gate.awaitArrivals(1);
    List<AsyncFailure> failures = app.failures();
    app.close();

    assertThat(futures)
        .allMatch(Future::isDone)
        .allSatisfy(future -> assertCutOff(failureOf(future)));
    assertThat(stage).isCancelled();
    assertThat(failures).hasSize(2).allSatisfy(failure -> assertCutOff(failure.cause()));
    assertThat(diary.entries)
        .containsExactlyInAnyOrder(
            "unwound", "kept running", "told running", "kept waiting", "told waiting", "destroyed")
        .endsWith("destroyed");
  }

  @Test
  void manyCallsGetOneSummary() {
    app.set("executor.default.max-threads", "1").set("shutdown-timeout", "0s");
    start();
    Gate gate = app.gate();
    IntStream.range(0, 2000).forEach(i -> jobs.send("secret", gate::pass));
    List<AsyncFailure> failures = app.failures();
    app.close();

    assertThat(failures).hasSize(2000);
    assertThat(app.logs.warnings()).isEmpty();
    assertThat(app.logs.errors()).hasSize(1);
    assertThat(app.logs.errors().get(0).getMessage())
        .contains(
            "2000 of " + Jobs.class.getName() + ".send(String, Runnable)",
            "cdi-async.shutdown-timeout")
        .doesNotContain("secret");
  }

  @Test
  void stuckBodyAndStuckCallbackKeepNoFutureOpen() {
    app.set("shutdown-timeout", "0s");
    start();
    Gate stuck = app.gate();
    CompletableFuture<String> first =
        jobs.call(
            () -> {
              stuck.passStubbornly();
              return here();
            });
    first.whenComplete((value, failure) -> stuck.passStubbornly());
    Future<String> second = jobs.call(CompletableFuture::new);
    stuck.awaitArrivals(1);
    app.close();

    assertThat(List.of(first, second)).allMatch(Future::isDone);
  }

  @Test
  void callerWhoWaitsForRoomIsReleased() {
    app.set("shutdown-timeout", "0s")
        .set("executor.default.max-threads", "1")
        .set("executor.default.queue-size", "0")
        .set("executor.default.when-full", "wait");
    start();
    jobs.send("1", app.gate()::pass);
    Future<CompletableFuture<String>> caller = blockedIn(() -> jobs.call(Work::here)).result();
    app.close();

    assertCutOff(failureOf(resultOf(caller)));
  }

  @Test
  void laterCallsAreRefusedAndOurThreadsEnd() {
    start();
    AtomicReference<Thread> worker = new AtomicReference<>();
    jobs.send("1", () -> worker.set(Thread.currentThread()));
    app.close();

    assertThatThrownBy(() -> jobs.send("2", () -> {}))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContainingAll("Jobs.send", "has stopped");
    assertThatThrownBy(() -> jobs.call(Work::here))
        .as("also for a method that was never called before")
        .isInstanceOf(RejectedExecutionException.class);
    Waiting.until("the worker ends", () -> !worker.get().isAlive());
  }

  @Test
  void callCanCloseTheContainerWithoutWaitingForItself() {
    app.set("shutdown-timeout", "1h");
    start();

    assertThat(
            resultOf(
                jobs.call(
                    () -> {
                      app.close();
                      return completedFuture("closed");
                    })))
        .isEqualTo("closed");
  }

  @Test
  void callsThatWaitedForOthersAddNothingToTheSummary() {
    app.set("shutdown-timeout", "0s");
    start();
    CompletableFuture<String> child = jobs.call(CompletableFuture::new);
    jobs.call(() -> completedFuture(child.join()));
    Waiting.until("the parent waits", () -> child.getNumberOfDependents() > 0);
    app.close();

    assertThat(app.logs.warnings()).singleElement().asString().startsWith("Shutdown cut off 2 ");
  }

  static class SlowRescuer {
    @Inject Store store;

    void on(@Observes AsyncFailure failure) {
      // Longer than the wait for interrupted bodies, which must not be all that an observer gets.
      store.write(
          new CompletableFuture<String>()
              .completeOnTimeout("kept", 2500, TimeUnit.MILLISECONDS)
              .join());
    }
  }

  @Test
  void slowObserverFinishesBeforeBeansAreDestroyed() {
    app.set("shutdown-timeout", "0s");
    start(SlowRescuer.class);
    jobs.send("1", app.gate()::pass);
    app.close();

    assertThat(diary.entries).containsExactly("kept", "destroyed");
  }
}
