package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Calls that wait for other calls on the same pool. */
class NestedWaitsTest {
  @RegisterExtension final App app = new App();

  private Work work;

  @BeforeEach
  void startWithTwoThreads() {
    work =
        app.set("executor.default.max-threads", "2").start(Work.class, Inner.class).get(Work.class);
  }

  static Stream<Function<Work, String>> waysToWait() {
    return Stream.of(
        work -> work.supply(() -> "child").join(),
        work -> resultOf(work.supply(() -> "child")),
        work ->
            CompletableFuture.allOf(work.supply(() -> 1), work.supply(() -> 2))
                .thenApply(done -> "child")
                .join(),
        work -> (String) CompletableFuture.anyOf(work.supply(() -> "child")).join(),
        work ->
            work.supply(() -> "chi").thenCompose(start -> work.supply(() -> start + "ld")).join(),
        work ->
            work.supply(() -> "chi")
                .thenComposeAsync(start -> work.supply(() -> start + "ld"))
                .join(),
        work -> completedFuture("").thenCompose(none -> work.supply(() -> "child")).join(),
        work -> work.stage(() -> work.supply(() -> "child")).toCompletableFuture().join());
  }

  @ParameterizedTest
  @MethodSource("waysToWait")
  void parentsFinishThoughTheirChildrenQueueBehindThem(Function<Work, String> wait) {
    Gate gate = app.gate();
    Supplier<String> parent =
        () -> {
          gate.pass();
          return wait.apply(work);
        };
    List<CompletableFuture<String>> parents =
        Stream.generate(() -> work.supply(parent)).limit(20).toList();
    gate.awaitArrivals(2);
    gate.open();

    assertThat(parents.stream().map(Waiting::resultOf)).containsOnly("child");
    Waiting.until("the warning", () -> !app.logs.warnings().isEmpty());
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("'default'", "extra threads");
  }

  private int fibonacci(int n) {
    if (n < 2) {
      return n;
    }
    CompletableFuture<Integer> a = work.supply(() -> fibonacci(n - 1));
    CompletableFuture<Integer> b = work.supply(() -> fibonacci(n - 2));
    return a.join() + b.join();
  }

  @Test
  void wideRecursionStaysUnderTheCap() {
    assertThat(resultOf(work.supply(() -> fibonacci(14)))).isEqualTo(377);
  }

  private int descend(int depth) {
    return depth == 0 ? 0 : work.supply(() -> descend(depth - 1)).join();
  }

  @Test
  void recursionPastTheCapFailsNamingTheMethod() {
    assertThat(failureOf(work.supply(() -> descend(1000))))
        .isInstanceOf(AsyncAbortedException.class)
        .hasMessageContainingAll("Work.supply(Supplier)", "256 extra");
  }

  @Test
  void workersThatWaitForSomethingElseGetNoExtraThread() {
    CompletableFuture<String> outside = new CompletableFuture<>();
    Gate bothRunning = app.gate();
    List<Future<String>> children = new CopyOnWriteArrayList<>();
    Runnable parent =
        () -> {
          bothRunning.pass();
          children.add(work.supply(Work::thread));
          outside.join();
        };
    work.run(parent);
    work.run(parent);
    bothRunning.awaitArrivals(2);
    bothRunning.open();
    Waiting.until("both parents wait", () -> outside.getNumberOfDependents() == 2);

    assertThat(app.monitor().awaitIdle(Duration.ofMillis(200))).isFalse();
    assertThat(children).hasSize(2).noneMatch(Future::isDone);
    outside.complete("");
    assertThat(children.stream().map(Waiting::resultOf))
        .isSubsetOf("cdi-async-default-1", "cdi-async-default-2");
  }

  @Test
  void childComposedInByAnotherThreadRunsToo() {
    CompletableFuture<String> reply = new CompletableFuture<>();
    List<CompletableFuture<String>> parents =
        Stream.generate(
                () -> work.supply(() -> reply.thenCompose(text -> work.supply(() -> text)).join()))
            .limit(6)
            .toList();
    Waiting.until("both threads have composed", () -> reply.getNumberOfDependents() == 2);
    reply.complete("child");

    assertThat(parents.stream().map(Waiting::resultOf)).containsOnly("child");
  }

  @ApplicationScoped
  static class Inner {
    @Async(rateLimit = "1/s")
    CompletableFuture<String> rated() {
      return completedFuture("child");
    }

    @Async(maxConcurrency = 1)
    CompletableFuture<String> limited() {
      return completedFuture("child");
    }

    @Async(whenBusy = Async.WhenBusy.REPLACE)
    CompletableFuture<String> replacing() {
      return completedFuture("child");
    }

    @Async(whenBusy = Async.WhenBusy.SKIP)
    CompletableFuture<String> skipping() {
      return completedFuture("child");
    }

    @Async.Retry
    CompletableFuture<String> keyed(@Async.Key int key, Supplier<CompletableFuture<String>> body) {
      return body.get();
    }

    @Async(maxConcurrency = 2)
    CompletableFuture<String> poll(Inner self, int times, @Async.At Duration wait) {
      return times == 1 ? completedFuture("ready") : self.poll(self, times - 1, wait);
    }
  }

  /** Takes both threads, and returns once each waits for its child. */
  private List<CompletableFuture<String>> parentsOf(
      Supplier<CompletableFuture<String>> child, Runnable whileBothThreadsAreTaken) {
    Gate gate = app.gate();
    List<CompletableFuture<String>> children = new CopyOnWriteArrayList<>();
    Supplier<String> parent =
        () -> {
          gate.pass();
          CompletableFuture<String> own = child.get();
          children.add(own);
          return own.join();
        };
    List<CompletableFuture<String>> parents = List.of(work.supply(parent), work.supply(parent));
    gate.awaitArrivals(2);
    whileBothThreadsAreTaken.run();
    gate.open();
    Waiting.until(
        "both parents wait",
        () -> children.stream().filter(own -> own.getNumberOfDependents() > 0).count() == 2);
    return parents;
  }

  private void assertChildrenRunAsTimePasses(List<CompletableFuture<String>> parents) {
    Waiting.until(
        "the parents end",
        () -> {
          app.timer.advance(Duration.ofSeconds(1));
          return parents.stream().allMatch(Future::isDone);
        });
    assertThat(parents.stream().map(Waiting::resultOf)).containsOnly("child");
  }

  @Test
  void callThatIsAheadOfTheChildrenUnderARateRunsToo() {
    Inner inner = app.get(Inner.class);

    assertChildrenRunAsTimePasses(
        parentsOf(inner::rated, () -> IntStream.range(0, 3).forEach(i -> inner.rated())));
  }

  @Test
  void retryOfTheCallThatHoldsTheChildrensKeyRunsToo() {
    Inner inner = app.get(Inner.class);
    CompletableFuture<String> reply = new CompletableFuture<>();
    inner.keyed(1, () -> reply.isDone() ? completedFuture("second attempt") : reply);
    Waiting.until("the holder waits for its reply", () -> reply.getNumberOfDependents() > 0);
    List<CompletableFuture<String>> parents =
        parentsOf(() -> inner.keyed(1, () -> completedFuture("child")), () -> {});

    reply.completeExceptionally(new IOException("down"));

    assertChildrenRunAsTimePasses(parents);
  }

  @Test
  void callWhoseFutureTheHolderOfTheChildrensKeyHasReturnedRunsToo() {
    Inner inner = app.get(Inner.class);
    Gate holder = app.gate();
    inner.keyed(
        1,
        () -> {
          holder.pass();
          return work.supply(() -> "queued behind the parents");
        });
    holder.awaitArrivals(1);
    Gate gate = app.gate();
    Supplier<String> parent =
        () -> {
          gate.pass();
          return inner.keyed(1, () -> completedFuture("child")).join();
        };
    List<CompletableFuture<String>> parents = List.of(work.supply(parent), work.supply(parent));
    holder.open();
    gate.awaitArrivals(2);
    gate.open();

    assertThat(parents.stream().map(Waiting::resultOf)).containsOnly("child");
  }

  static Stream<Function<Inner, CompletableFuture<String>>> callsThatQueue() {
    return Stream.of(
        inner -> inner.keyed(1, () -> completedFuture("child")), Inner::limited, Inner::rated);
  }

  @ParameterizedTest
  @MethodSource("callsThatQueue")
  void laterCallThatNobodyWaitsForDoesNotHideAWaitingParent(
      Function<Inner, CompletableFuture<String>> call) {
    Inner inner = app.get(Inner.class);
    Gate first = app.gate();
    Gate second = app.gate();
    CompletableFuture<CompletableFuture<String>> child = new CompletableFuture<>();
    CompletableFuture<String> parent =
        work.supply(
            () -> {
              first.pass();
              child.complete(call.apply(inner));
              return child.join().join();
            });
    CompletableFuture<String> bystander =
        work.supply(
            () -> {
              second.pass();
              return call.andThen(notAwaited -> "child").apply(inner);
            });
    first.awaitArrivals(1);
    second.awaitArrivals(1);
    CompletableFuture<String> onTheFreedThread = work.supply(() -> joinUnannounced(parent));
    CompletableFuture<String> ahead = call.apply(inner);
    first.open();
    Waiting.until("the parent waits", () -> resultOf(child).getNumberOfDependents() > 0);
    second.open();

    assertChildrenRunAsTimePasses(List.of(parent, bystander, onTheFreedThread, ahead));
  }

  static Stream<Function<Inner, CompletableFuture<String>>> callsThatMerge() {
    return Stream.of(Inner::replacing, Inner::skipping);
  }

  @ParameterizedTest
  @MethodSource("callsThatMerge")
  void childRunsThoughItMergesWithTheCallOfABodyThatHasReturned(
      Function<Inner, CompletableFuture<String>> call) {
    Inner inner = app.get(Inner.class);
    CompletableFuture<String> outside = new CompletableFuture<>();
    work.run(outside::join);
    Gate gate = app.gate();
    work.run(
        () -> {
          gate.pass();
          var unused = call.apply(inner);
        });
    gate.awaitArrivals(1);
    CompletableFuture<String> parent = work.supply(() -> joinUnannounced(call.apply(inner)));
    gate.open();

    assertThat(resultOf(parent)).isEqualTo("child");
    outside.complete("");
  }

  private static String joinUnannounced(CompletableFuture<String> future) {
    CompletableFuture.allOf(future).join();
    return future.join();
  }

  private CompletableFuture<String> pollAsTimePasses(int times) {
    Inner inner = app.get(Inner.class);
    CompletableFuture<String> result = inner.poll(inner, times, Duration.ofSeconds(1));
    Waiting.until(
        "the polling ends",
        () -> {
          if (app.get(AsyncAdmin.class).find(CallQuery.all(), 10, null).calls().stream()
              .allMatch(call -> call.thread().isEmpty())) {
            app.timer.advance(Duration.ofSeconds(1));
          }
          return result.isDone();
        });
    return result;
  }

  @Test
  void delayedCallFailsOnlyIfEveryPermitIsHeldByACallThatWaitsForIt() {
    assertThat(resultOf(pollAsTimePasses(2))).isEqualTo("ready");
    assertThat(failureOf(pollAsTimePasses(3))).hasMessageContaining("would wait for ever");
    assertThat(resultOf(pollAsTimePasses(2))).isEqualTo("ready");
  }
}
