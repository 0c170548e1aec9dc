package io.github.cdiasync.extension;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import io.github.cdiasync.internal.runtime.Stalls;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Pausing a method whose calls are in memory. */
class PauseTest {
  @RegisterExtension final App app = new App();

  private static final String RUN = Work.class.getName() + ".run";
  private final List<Integer> ran = new CopyOnWriteArrayList<>();

  @ApplicationScoped
  @Async(maxConcurrency = 1)
  static class Shared {
    public void paused(Runnable body) {
      body.run();
    }

    public CompletableFuture<String> other(Gate gate) {
      gate.pass();
      return completedFuture("ran");
    }
  }

  @ApplicationScoped
  static class Small {
    @Produces
    @Singleton
    @Named("small")
    static Executor small() {
      return new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new ArrayBlockingQueue<>(20));
    }

    @Async("small")
    void run(Runnable body) {
      body.run();
    }

    @Async(timeout = "1m")
    CompletableFuture<String> limited() {
      return completedFuture("ran");
    }
  }

  private AsyncAdmin admin() {
    return app.get(AsyncAdmin.class);
  }

  @Test
  void callsThatWereQueuedWaitTooAndAllGoOnInOrder() {
    Work work = app.set("executor.default.max-threads", "1").start(Work.class).get(Work.class);
    Gate gate = app.gate();
    work.pass(gate);
    gate.awaitArrivals(1);
    IntStream.range(0, 3).forEach(i -> work.run(() -> ran.add(i)));

    admin().pause(RUN);
    IntStream.range(3, 6).forEach(i -> work.run(() -> ran.add(i)));
    gate.open();
    Waiting.resultOf(work.supply(() -> "the pool has passed them"));

    assertThat(ran).isEmpty();
    assertThat(admin().paused()).containsExactly(RUN + "(Runnable)");
    assertThat(admin().find(CallQuery.of(Work.class, "run"), 10, null).calls())
        .hasSize(6)
        .allMatch(call -> call.waitsFor().get().contains("pause"));
    admin().resume(RUN);
    work.run(() -> ran.add(6));
    app.awaitIdle();
    assertThat(ran).containsExactly(0, 1, 2, 3, 4, 5, 6);
  }

  @Test
  void pausedCallsHoldNoPermitThatOtherMethodsShare() {
    Shared shared = app.start(Shared.class).get(Shared.class);
    Gate gate = app.gate();
    shared.other(gate);
    IntStream.range(0, 3).forEach(i -> shared.paused(() -> ran.add(i)));
    CompletableFuture<String> behind = shared.other(gate);

    admin().pause(Shared.class.getName() + ".paused");
    gate.open();

    assertThat(Waiting.resultOf(behind)).isEqualTo("ran");
    assertThat(ran).isEmpty();
    admin().resume(Shared.class.getName() + ".paused");
    app.awaitIdle();
    assertThat(ran).containsExactly(0, 1, 2);
  }

  @Test
  void pauseKeepsTheOrderUnderALimitOfOne() {
    Shared shared = app.start(Shared.class).get(Shared.class);
    Gate first = app.gate();
    Gate second = app.gate();
    shared.other(first);
    shared.paused(() -> ran.add(0));
    shared.other(second);
    shared.paused(() -> ran.add(1));

    admin().pause(Shared.class.getName() + ".paused");
    shared.paused(() -> ran.add(2));
    first.open();
    second.awaitArrivals(1);
    admin().resume(Shared.class.getName() + ".paused");
    second.open();

    app.awaitIdle();
    assertThat(ran).containsExactly(0, 1, 2);
  }

  @Test
  void pauseKeepsTheOrderOfALongQueueUnderALimitOfOne() {
    Shared shared = app.start(Shared.class).get(Shared.class);
    Gate gate = app.gate();
    shared.other(gate);
    IntStream.range(0, 2000).forEach(i -> shared.paused(() -> ran.add(i)));
    CompletableFuture<String> behind = shared.other(gate);

    admin().pause(Shared.class.getName() + ".paused");
    gate.open();
    Waiting.resultOf(behind);
    admin().resume(Shared.class.getName() + ".paused");

    app.awaitIdle();
    assertThat(ran).hasSize(2000).isSorted();
  }

  @ApplicationScoped
  @Async(rateLimit = "1/s")
  static class Rated {
    public void paused(Runnable body) {
      body.run();
    }

    public CompletableFuture<String> other() {
      return completedFuture("ran");
    }
  }

  @Test
  void pauseKeepsTheOrderUnderARate() {
    Rated rated = app.start(Rated.class).get(Rated.class);
    Waiting.resultOf(rated.other());
    rated.paused(() -> ran.add(0));
    CompletableFuture<String> between = rated.other();
    rated.paused(() -> ran.add(1));

    admin().pause(Rated.class.getName() + ".paused");
    app.advanceWithAlarms(1, Duration.ofSeconds(1));
    Waiting.resultOf(between);
    admin().resume(Rated.class.getName() + ".paused");
    app.advanceWithAlarms(1, Duration.ofSeconds(1));
    Waiting.until("the first has run", () -> ran.size() == 1);
    app.advanceWithAlarms(1, Duration.ofSeconds(1));

    app.awaitIdle();
    assertThat(ran).containsExactly(0, 1);
  }

  @Test
  void resumeGoesAtThePaceOfAnExecutorWithLittleRoom() {
    Small small = app.start(Small.class).get(Small.class);
    Gate gate = app.gate();
    admin().pause(Small.class.getName() + ".run");
    small.run(gate::pass);
    IntStream.range(0, 50).forEach(i -> small.run(() -> ran.add(i)));

    admin().resume(Small.class.getName() + ".run");
    gate.open();

    app.awaitIdle();
    assertThat(ran).isEqualTo(IntStream.range(0, 50).boxed().toList());
  }

  @Test
  void pausedCallsAreBoundedAndCanBeCancelledAndEndAtOnceAtTheStop() {
    Work work =
        app.set("executor.default.queue-size", "2")
            .set("shutdown-timeout", "1h")
            .start(Work.class)
            .get(Work.class);
    admin().pause(RUN);
    work.run(() -> ran.add(0));
    work.run(() -> ran.add(1));
    assertThatThrownBy(() -> work.run(() -> ran.add(2))).hasMessageContaining("queue is full");
    assertThat(admin().cancel(CallQuery.all())).isEqualTo(2);
    work.run(() -> ran.add(3));
    List<AsyncFailure> failures = app.failures();

    app.close();

    assertThat(ran).isEmpty();
    assertThat(failures)
        .singleElement()
        .satisfies(failure -> assertThat(failure.cause()).hasMessageContaining("was paused"));
  }

  @Test
  void timeoutGoesOnDuringAPause() {
    Small small = app.start(Small.class).get(Small.class);
    admin().pause(Small.class.getName() + ".limited");
    CompletableFuture<String> call = small.limited();

    app.timer.advance(Duration.ofMinutes(1));

    assertThat(Waiting.failureOf(call)).isInstanceOf(TimeoutException.class);
  }

  @Test
  void pauseIsNoStallAndAStallThatEndsLeavesTheList() {
    Work work =
        app.set("stall-after", "100ms")
            .set("executor.default.max-threads", "1")
            .start(Work.class)
            .get(Work.class);
    Stalls stalls = app.get(Operations.class).engine().stalls();
    Gate gate = app.gate();
    work.pass(gate);
    gate.awaitArrivals(1);
    admin().pause(RUN);
    work.run(() -> {});
    work.supply(() -> "stalls later than the paused call would");

    Waiting.until("a stall", () -> !stalls.list().isEmpty());

    assertThat(stalls.list())
        .extracting(Stalls.Stall::method)
        .containsExactly(Work.class.getName() + ".supply(Supplier)");
    gate.open();
    Waiting.until("its end", () -> stalls.list().isEmpty());
  }

  @Test
  void everyCallRunsOnceWhilePausesComeAndGo() throws InterruptedException {
    Shared shared = app.start(Shared.class, Work.class).get(Shared.class);
    Work work = app.get(Work.class);
    AtomicIntegerArray runs = new AtomicIntegerArray(20_000);
    Thread caller =
        new Thread(
            () ->
                IntStream.range(0, runs.length())
                    .forEach(
                        i -> {
                          Consumer<Runnable> method = i % 2 == 0 ? work::run : shared::paused;
                          method.accept(() -> runs.incrementAndGet(i));
                        }));
    List<String> methods = List.of(RUN, Shared.class.getName() + ".paused");

    caller.start();
    while (caller.isAlive()) {
      methods.forEach(admin()::pause);
      methods.forEach(admin()::resume);
    }

    app.awaitIdle();
    assertThat(IntStream.range(0, runs.length()).map(runs::get).distinct()).containsExactly(1);
  }

  @ApplicationScoped
  static class Keyed {
    @Async
    void on(@Async.Key int customer) {}
  }

  @Test
  void pausedCallsThatWaitForTheirKeyEndAtOnceAtTheStop() {
    Keyed keyed = app.set("shutdown-timeout", "5s").start(Keyed.class).get(Keyed.class);
    admin().pause(Keyed.class.getName() + ".on");
    IntStream.range(0, 2000).forEach(i -> keyed.on(1));
    List<AsyncFailure> failures = app.failures();

    app.close();

    assertThat(failures)
        .filteredOn(failure -> failure.cause().getMessage().contains("was paused"))
        .size()
        .isEqualTo(2000);
  }
}
