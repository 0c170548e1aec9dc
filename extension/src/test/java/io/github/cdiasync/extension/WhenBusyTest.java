package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code whenBusy}: calls that replace an earlier one, or are skipped for it. */
class WhenBusyTest {
  @RegisterExtension final App app = new App();

  private final List<String> ran = new CopyOnWriteArrayList<>();

  @ApplicationScoped
  static class Index {
    @Async(whenBusy = Async.WhenBusy.REPLACE)
    public CompletableFuture<Object> replace(@Async.Key String id, Callable<?> body)
        throws Exception {
      return completedFuture(body.call());
    }

    @Async(whenBusy = Async.WhenBusy.REPLACE, timeout = "1m")
    @Async.Retry(maxAttempts = 2)
    public CompletableFuture<Object> retried(@Async.Key String id, Callable<?> body)
        throws Exception {
      return completedFuture(body.call());
    }

    @Async
    public CompletableFuture<Object> queue(@Async.Key String id, Callable<?> body)
        throws Exception {
      return completedFuture(body.call());
    }

    @Async(whenBusy = Async.WhenBusy.SKIP)
    public CompletableFuture<Object> skip(Callable<?> body) throws Exception {
      return completedFuture(body.call());
    }

    @Async(whenBusy = Async.WhenBusy.REPLACE, delay = "2s")
    public void debounce(Callable<?> body) throws Exception {
      body.call();
    }
  }

  @Singleton
  static class Heard implements AsyncCallListener {
    final AtomicInteger open = new AtomicInteger();
    final AtomicInteger mergedFailures = new AtomicInteger();

    @Override
    public void submitted(AsyncCall call) {
      open.incrementAndGet();
    }

    @Override
    public void ended(AsyncCall call, Ending ending) {
      open.decrementAndGet();
      mergedFailures.addAndGet(ending.merged() && ending.failure().isPresent() ? 1 : 0);
    }
  }

  private Index start() {
    return app.start(Index.class, Work.class).get(Index.class);
  }

  private Callable<String> note(String text) {
    return () -> {
      ran.add(text);
      return text;
    };
  }

  private Callable<String> pass(Gate gate) {
    return () -> {
      gate.pass();
      return "running";
    };
  }

  private Gate blockTheOnlyThread() {
    Gate gate = app.gate();
    app.get(Work.class).pass(gate);
    gate.awaitArrivals(1);
    return gate;
  }

  @Test
  void onlyTheLatestWaitingCallRunsAndTheOthersGetItsResult() throws Exception {
    Index index = start();
    Gate gate = app.gate();
    CompletableFuture<Object> running = index.replace("a", pass(gate));
    gate.awaitArrivals(1);
    List<CompletableFuture<Object>> later =
        Stream.of("1", "2", "3").map(version -> call(index, version)).toList();
    gate.open();

    assertThat(resultOf(running)).isEqualTo("running");
    assertThat(later).map(Waiting::resultOf).containsOnly("3");
    app.awaitIdle();
    assertThat(ran).containsExactly("3");
    assertThat(List.of(app.stats().merged(), app.stats().ended(AsyncOutcome.SUCCEEDED)))
        .containsExactly(2L, 4L);
  }

  private CompletableFuture<Object> call(Index index, String version) {
    try {
      return index.replace("a", note(version));
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void replacementKeepsTheTurnInTheExecutorsQueueAndHasItsOwnTimeout() throws Exception {
    app.set("executor.default.max-threads", "1");
    Index index = start();
    Gate gate = blockTheOnlyThread();
    CompletableFuture<Object> old = index.retried("hot", note("old"));
    index.queue("cold", note("cold"));
    app.timer.advance(ofSeconds(50));
    index.retried("hot", note("new"));
    app.timer.advance(ofSeconds(50));
    gate.open();

    assertThat(resultOf(old)).isEqualTo("new");
    app.awaitIdle();
    assertThat(ran).containsExactly("new", "cold");
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void replacementDoesNotOvertakeAnotherMethodsCallWithItsKey() throws Exception {
    app.set("executor.default.max-threads", "1");
    Index index = start();
    Gate gate = blockTheOnlyThread();
    index.replace("a", note("old"));
    index.queue("a", note("delete"));
    index.replace("a", note("new"));
    gate.open();
    app.awaitIdle();

    assertThat(ran).containsExactly("delete", "new");
  }

  @Test
  void callInBackOffIsReplacedAtAttemptOne() throws Exception {
    Index index = start();
    CompletableFuture<Object> failing =
        index.retried(
            "a",
            () -> {
              throw new IOException();
            });
    Waiting.until("the back-off", () -> app.timer.alarmsSet() == 2);

    index.retried("a", app.get(CurrentCall.class)::attempt);

    assertThat(resultOf(failing)).isEqualTo(1);
    app.awaitIdle();
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void skippedCallsShareTheRunningCallsOutcomeAndTheNextOneRuns() throws Exception {
    Index index = start();
    Gate gate = app.gate();
    index.skip(pass(gate));
    CompletableFuture<Object> skipped = index.skip(note("skipped"));
    CompletableFuture<Object> detached = index.skip(note("skipped"));

    assertThat(detached.cancel(true)).isTrue();
    gate.open();
    assertThat(resultOf(skipped)).isEqualTo("running");
    assertThat(gate.wasInterrupted()).isFalse();
    assertThat(resultOf(index.skip(note("next")))).isEqualTo("next");
    assertThat(ran).containsExactly("next");
  }

  @Test
  void cancellingTheSurvivorCancelsAll() {
    app.set("executor.default.max-threads", "1");
    Index index = start();
    blockTheOnlyThread();
    CompletableFuture<Object> replaced = call(index, "1");

    call(index, "2").cancel(false);

    assertThat(replaced).isCancelled();
    assertThat(app.stats().ended(AsyncOutcome.CANCELLED)).isEqualTo(2);
  }

  @Test
  void waitingForACallThatWasSkippedForOneselfFailsAtOnce() throws Exception {
    Index index = start();

    assertThat(failureOf(index.skip(() -> index.skip(note("inner")).join())))
        .hasMessageContaining("would wait for ever");
  }

  @Test
  void delayDebouncesAndOnlyTheSurvivorFiresAnEvent() throws Exception {
    Index index =
        app.set("executor.default.queue-size", "1")
            .start(Index.class, Heard.class)
            .get(Index.class);
    for (int i = 0; i < 3_000; i++) {
      index.debounce(note("early"));
      app.timer.advance(ofSeconds(1));
    }
    index.debounce(
        () -> {
          throw new IOException();
        });
    Heard heard = app.get(Heard.class);

    assertThat(heard.open).as("kept for the listener").hasValue(1_001);
    app.timer.advance(ofSeconds(2));
    app.awaitIdle();
    assertThat(ran).isEmpty();
    assertThat(app.failures()).hasSize(1);
    assertThat(List.of(heard.open.get(), heard.mergedFailures.get())).containsExactly(0, 1_000);
    assertThat(List.of(app.stats().merged(), app.stats().ended(AsyncOutcome.FAILED)))
        .containsExactly(3_000L, 3_001L);
  }

  @Test
  void mergedVoidCallIsNotKept() throws Exception {
    Index index = start();
    Callable<String> first = note("first");
    WeakReference<Object> argument = new WeakReference<>(first);
    index.debounce(first);
    first = null;
    index.debounce(note("second"));

    Waiting.until(
        "the argument is collected",
        () -> {
          System.gc();
          return argument.get() == null;
        });
    app.timer.advance(ofSeconds(2));
  }

  @Test
  void mergedFuturesCountAgainstTheQueueSizeAndEndAtShutdown() throws Exception {
    app.set("executor.default.queue-size", "1").set("shutdown-timeout", "0s");
    Index index = start();
    Gate gate = app.gate();
    index.skip(pass(gate));
    gate.awaitArrivals(1);
    CompletableFuture<Object> skipped = index.skip(note("skipped"));

    assertThatThrownBy(() -> index.skip(note("refused")))
        .isInstanceOf(RejectedExecutionException.class);
    app.close();
    assertThat(failureOf(skipped)).isInstanceOf(AsyncAbortedException.class);
  }

  @ApplicationScoped
  static class Pages {
    @Async(whenBusy = Async.WhenBusy.SKIP)
    public CompletableFuture<Object> read(Callable<CompletableFuture<Object>> body)
        throws Exception {
      return body.call();
    }
  }

  @Test
  void callThatReturnsTheFutureOfOneSkippedForItFailsAndFreesItsKey() throws Exception {
    Pages pages = app.start(Pages.class).get(Pages.class);

    CompletableFuture<Object> first = pages.read(() -> pages.read(() -> completedFuture("next")));

    assertThat(failureOf(first))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("would wait for ever");
    assertThat(resultOf(pages.read(() -> completedFuture("later")))).isEqualTo("later");
  }

  @Test
  void callbackOfAMergedCallCanWaitForTheCallThatRanInstead() throws Exception {
    Index index = start();
    Gate gate = app.gate();
    CompletableFuture<Object> running = index.skip(pass(gate));
    CompletableFuture<Object> callback = index.skip(note("skipped")).thenApply(v -> running.join());
    gate.open();

    assertThat(resultOf(callback)).isEqualTo("running");
  }

  @Test
  void callbackOfAMergedCallCanWaitForALaterMergedCall() throws Exception {
    app.set("executor.default.max-threads", "1");
    Index index = start();
    Gate gate = blockTheOnlyThread();
    CompletableFuture<Object> first = index.replace("a", note("first"));
    CompletableFuture<Object> second = index.replace("a", note("second"));
    index.replace("a", note("third"));
    CompletableFuture<Object> callback = first.thenApply(value -> second.join());
    gate.open();

    assertThat(resultOf(callback)).isEqualTo("third");
  }

  @ApplicationScoped
  static class SlowToHearOfARetry implements AsyncCallListener {
    @Async(whenBusy = Async.WhenBusy.REPLACE)
    @Async.Retry
    CompletableFuture<String> latest(Gate forTheListener, boolean fails) {
      return fails
          ? CompletableFuture.failedFuture(new IllegalStateException("down"))
          : CompletableFuture.completedFuture("new");
    }

    @Override
    public void retrying(AsyncCall call, int attempt, Throwable failure, Duration delay) {
      ((Gate) call.arguments().get(0)).pass();
    }
  }

  @Test
  void bodyMayReplaceACallThatHasYetToReleaseItsKey() {
    Work work = app.start(SlowToHearOfARetry.class, Work.class).get(Work.class);
    SlowToHearOfARetry bean = app.get(SlowToHearOfARetry.class);
    Gate listener = app.gate();
    CompletableFuture<String> older = bean.latest(listener, true);
    listener.awaitArrivals(1);

    CompletableFuture<String> newer = resultOf(work.supply(() -> bean.latest(listener, false)));
    listener.open();

    assertThat(resultOf(newer)).isEqualTo("new");
    assertThat(resultOf(older)).isEqualTo("new");
  }
}
