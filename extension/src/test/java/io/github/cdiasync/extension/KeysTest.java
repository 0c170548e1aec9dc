package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code Async.Key}. */
class KeysTest {
  @RegisterExtension final App app = new App();

  private final List<String> ran = new CopyOnWriteArrayList<>();

  public record Customer(int id, LocalDate since) {}

  public record Order(Customer customer) {
    public String getName() {
      return Optional.ofNullable(customer)
          .orElseThrow(() -> new IllegalStateException("secret"))
          .toString();
    }
  }

  public interface Ledger<K> {
    @Async
    CompletableFuture<Void> inherited(@Async.Key K id, Runnable body);
  }

  @ApplicationScoped
  static class Accounts implements Ledger<Long> {
    @Async
    public CompletableFuture<Void> byLong(@Async.Key long id, Runnable body) {
      return run(body);
    }

    @Async("other")
    public CompletableFuture<Void> byInteger(@Async.Key Integer id, Runnable body) {
      return run(body);
    }

    @Async
    public CompletableFuture<Void> byPath(@Async.Key("customer.id") Order order, Runnable body) {
      return run(body);
    }

    @Async
    public CompletableFuture<Void> byRecord(@Async.Key Customer customer, Runnable body) {
      return run(body);
    }

    @Async
    public CompletableFuture<Void> byTwo(
        @Async.Key long id, @Async.Key LocalDate since, Runnable body) {
      return run(body);
    }

    @Async
    public void byName(@Async.Key("name") Order order) {}

    @Override
    public CompletableFuture<Void> inherited(Long id, Runnable body) {
      return run(body);
    }

    @Async(delay = "1m")
    public CompletableFuture<Void> delayed(@Async.Key long id) {
      return completedFuture(null);
    }

    @Async(timeout = "1m")
    public CompletableFuture<Void> timed(@Async.Key long id, Runnable body) {
      return run(body);
    }

    @Async.Retry
    public CompletableFuture<Void> retried(@Async.Key long id, Runnable body) {
      return run(body);
    }

    @Async
    public CompletableFuture<Void> stage(
        @Async.Key long id, Supplier<CompletableFuture<Void>> body) {
      return body.get();
    }

    private static CompletableFuture<Void> run(Runnable body) {
      body.run();
      return completedFuture(null);
    }
  }

  private Accounts start() {
    return app.set("executor.other.max-threads", "2").start(Accounts.class).get(Accounts.class);
  }

  private Runnable note(String text) {
    return () -> ran.add(text);
  }

  @Test
  void equalKeysRunInOrderAcrossMethodsWhileOthersGoOn() {
    Accounts accounts = start();
    Gate gate = app.gate();
    accounts.byLong(7, gate::pass);
    accounts.byInteger(7, note("integer"));
    accounts.byPath(new Order(new Customer(7, null)), note("path"));
    accounts.inherited(7L, note("inherited"));
    resultOf(accounts.byLong(8, note("other key")));
    resultOf(accounts.byPath(new Order(null), note("null")));

    assertThat(ran).containsExactly("other key", "null");
    gate.open();
    app.awaitIdle();
    assertThat(ran).endsWith("integer", "path", "inherited");
  }

  @Test
  void recordEqualsItsPartsAndNullIsAKey() {
    Accounts accounts = start();
    Gate gate = app.gate();
    LocalDate day = LocalDate.of(2026, 1, 1);
    accounts.byRecord(new Customer(7, day), gate::pass);
    accounts.byInteger(null, gate::pass);
    accounts.byTwo(7, day, note("same"));
    accounts.byRecord(null, note("null"));
    resultOf(accounts.byTwo(7, day.plusDays(1), note("another day")));
    gate.awaitArrivals(2);

    assertThat(app.stats().waiting()).isEqualTo(2);
  }

  @Test
  void manyCallersKeepTheOrderOfEachKey() {
    Accounts accounts = start();
    int[] last = new int[20];
    AtomicInteger outOfOrder = new AtomicInteger();
    IntStream.range(0, last.length)
        .parallel()
        .forEach(
            key ->
                IntStream.rangeClosed(1, 1_000)
                    .forEach(
                        n ->
                            accounts.byLong(
                                key, () -> outOfOrder.addAndGet(++last[key] == n ? 0 : 1))));
    app.awaitIdle();

    assertThat(outOfOrder).hasValue(0);
    assertThat(last).containsOnly(1_000);
  }

  @Test
  void keyIsHeldUntilTheBodyOfATimedOutCallReturns() {
    Accounts accounts = start();
    Gate gate = app.gate();
    CompletableFuture<Void> slow = accounts.timed(7, gate::passStubbornly);
    CompletableFuture<Void> next = accounts.byLong(7, note("next"));
    gate.awaitArrivals(1);
    app.timer.advance(ofMinutes(1));
    failureOf(slow);

    assertThat(app.stats().waiting()).isOne();
    gate.open();
    resultOf(next);
  }

  @Test
  void keyIsHeldThroughRetriesAndReturnedStages() {
    Accounts accounts = start();
    CompletableFuture<Void> stage = new CompletableFuture<>();
    accounts.retried(
        7,
        () -> {
          ran.add("attempt");
          if (ran.size() == 1) {
            throw new IllegalStateException();
          }
        });
    accounts.stage(7, () -> stage);
    CompletableFuture<Void> last = accounts.byLong(7, note("last"));
    app.advanceWithAlarms(1, ofSeconds(1));
    Waiting.until("the stage is followed", () -> stage.getNumberOfDependents() > 0);

    assertThat(ran).containsExactly("attempt", "attempt");
    stage.complete(null);
    resultOf(last);
  }

  @Test
  void waitingCallsCountAgainstTheQueueSizeAndACancelMakesRoom() {
    app.set("executor.default.queue-size", "1");
    Accounts accounts = start();
    Gate gate = app.gate();
    accounts.byLong(7, gate::pass);
    CompletableFuture<Void> waiting = accounts.byLong(7, note("cancelled"));

    assertThatThrownBy(() -> accounts.byLong(7, note("refused")))
        .hasMessageContaining("default.queue-size");
    resultOf(accounts.byLong(8, note("free")));
    waiting.cancel(false);
    accounts.byLong(7, note("admitted"));
    gate.open();
    app.awaitIdle();
    assertThat(ran).containsExactly("free", "admitted");
  }

  @Test
  void callerWaitsForRoomIfTheExecutorIsSetTo() {
    app.set("executor.default.queue-size", "2").set("executor.default.when-full", "wait");
    Accounts accounts = start();
    AtomicLong mostWaiting = new AtomicLong();
    for (int i = 0; i < 200; i++) {
      accounts.byLong(7, () -> mostWaiting.accumulateAndGet(app.stats().waiting(), Math::max));
    }
    app.awaitIdle();

    assertThat(app.stats().ended(AsyncOutcome.SUCCEEDED)).isEqualTo(200);
    assertThat(mostWaiting).hasValueLessThanOrEqualTo(4);
  }

  @Test
  void accessorThatThrowsRefusesTheCall() {
    assertThatThrownBy(() -> start().byName(new Order(null)))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("reading its key threw java.lang.IllegalStateException")
        .hasRootCauseMessage("secret");
    assertThat(app.stats().submitted()).isZero();
  }

  @Test
  void callThatWaitsForItsOwnKeyFailsAtOnce() {
    Accounts accounts = start();

    assertThat(failureOf(accounts.byLong(7, () -> accounts.byInteger(7, () -> {}).join())))
        .hasMessageContainingAll("would wait for ever", "releases its key");
    assertThat(failureOf(accounts.stage(7, () -> accounts.byLong(7, () -> {}))))
        .hasMessageContaining("would wait for ever");
  }

  @Test
  void workerThatWaitsBehindAKeyDoesNotStarveItsPool() {
    app.set("executor.default.max-threads", "1");
    Accounts accounts = start();

    resultOf(
        accounts.byLong(
            1,
            () -> {
              accounts.byLong(2, note("first"));
              accounts.byLong(2, note("second"));
              accounts.byLong(2, note("third")).join();
            }));
    assertThat(ran).containsExactly("first", "second", "third");
  }

  @Test
  void stallBehindAKeyNamesItsHolderAndProgress() {
    app.set("stall-after", "100ms");
    Accounts accounts = start();
    Gate gate = app.gate();
    CurrentCall current = app.get(CurrentCall.class);
    accounts.byLong(
        7,
        () -> {
          current.progress(3, 10);
          gate.pass();
        });
    gate.awaitArrivals(1);
    accounts.byInteger(7, note("behind"));

    Waiting.until("the warning", () -> !app.logs.warnings().isEmpty());
    assertThat(app.logs.warnings().get(0))
        .contains("byInteger", "waits for its key", "byLong", "has done 3 of 10");
  }

  @Test
  void waitForADelayedCallWithTheOwnKeyFailsAtOnce() {
    Accounts own =
        app.set("executor.other.max-threads", "1").start(Accounts.class).get(Accounts.class);

    var call = own.byLong(7, () -> own.delayed(7).join());

    assertThat(Waiting.failureOf(call)).hasMessageContaining("would wait for ever");
  }
}
