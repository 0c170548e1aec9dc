package io.github.cdiasync.extension;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.ManualTimer;
import io.github.cdiasync.extension.support.Waiting;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.logging.Level;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Finding and cancelling calls in memory. */
class AdminTest {
  @RegisterExtension final App app = new App();

  enum Region {
    EU
  }

  public record Account(Region region, int number) {}

  @ApplicationScoped
  static class Jobs {
    @Inject CurrentCall current;

    @Async(delay = "1d")
    void remind(@Async.Key long orderId) {}

    @Async
    void at(@Async.At Instant when) {}

    @Async(delay = "1d")
    void close(@Async.Key Account account, @Async.Key String desk) {}

    @Async
    CompletableFuture<String> export(@Async.Key String key, Gate gate) {
      current.progress(3, 10);
      gate.passStubbornly();
      return completedFuture(current.id());
    }

    @Async
    @Async.Retry(maxAttempts = 20, delay = "1s", maxDelay = "1s")
    void flaky() throws IOException {
      throw new IOException("down\nin " + current.attempt());
    }

    @Async
    CompletableFuture<String> byKey(@Async.Key String key, @Async.At Duration wait, Runnable body) {
      body.run();
      return completedFuture("");
    }

    @Async(maxConcurrency = 1)
    CompletableFuture<String> limited(@Async.At Duration wait, Runnable body) {
      body.run();
      return completedFuture("");
    }

    @Async(delay = "1d", whenBusy = Async.WhenBusy.REPLACE)
    CompletableFuture<String> latest() {
      return completedFuture("");
    }
  }

  @ApplicationScoped
  static class Nightly {
    volatile Gate gate;

    void hold(Gate at) {
      gate = at;
    }

    @Async.Schedule(every = "1d")
    void run() {
      gate.pass();
    }
  }

  private AsyncAdmin admin;
  private Jobs jobs;

  private void start() {
    jobs = app.set("shutdown-timeout", "0s").start(Jobs.class).get(Jobs.class);
    admin = app.get(AsyncAdmin.class);
  }

  private List<CallInfo> find(CallQuery query) {
    return admin.find(query, 100, null).calls();
  }

  private void paid(long orderId) {
    admin.cancel(CallQuery.of(Jobs.class, "remind").withKey(orderId));
  }

  @Test
  void callThatIsDueAtTheEndOfTimeCanBeShown() {
    start();
    jobs.at(Instant.MAX);

    assertThat(find(CallQuery.all()).get(0).dueAt().orElseThrow().atZone(ZoneOffset.UTC).getYear())
        .isGreaterThan(3000);
  }

  @Test
  void reminderIsCancelledByItsMethodAndKey() {
    start();
    LongStream.of(1, 2, 2, 3).forEach(jobs::remind);

    paid(2);

    assertThat(find(CallQuery.all()))
        .extracting(call -> call.key().get())
        .containsExactly("1", "3");
    CallInfo first = find(CallQuery.all().withKey("1")).get(0);
    assertThat(first.state()).isEqualTo(State.SCHEDULED);
    assertThat(Duration.between(first.madeAt(), first.dueAt().get()).toHours()).isBetween(23L, 24L);
    assertThat(app.stats().ended(AsyncOutcome.CANCELLED)).isEqualTo(2);
    assertThat(app.failures()).isEmpty();
  }

  @Test
  void keyOfSeveralPartsIsGivenAsValuesOrAsItIsShown() {
    start();
    jobs.close(new Account(Region.EU, 7), "north");
    jobs.close(new Account(Region.EU, 8), "north");
    CallQuery close = CallQuery.of(Jobs.class, "close");

    assertThat(admin.count(close.withKey(new Account(Region.EU, 7), "north"))).isOne();
    assertThat(admin.count(close.withKey("EU", 7L, "north"))).isOne();
    assertThat(admin.count(close.withKey(find(close).get(1).key().get()))).isOne();
    assertThat(admin.count(close.withKey("EU", 7, "North"))).isZero();
  }

  @Test
  void mistakesAreRefusedAndNoKeyIsNamed() {
    start();
    CallQuery secret = CallQuery.of(Jobs.class, "remind").withKey("secret");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> admin.cancel(secret))
        .withMessageContaining("its key is long")
        .withMessageNotContaining("secret")
        .withNoCause();
    assertThat(secret.toString()).doesNotContain("secret");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> admin.cancel(CallQuery.of(Jobs.class, "remnd")))
        .withMessageContaining("Jobs.remind.");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> admin.cancel(CallQuery.of(Jobs.class, "flaky").withKey(1)))
        .withMessageContaining("has no @Async.Key");
    assertThatIllegalArgumentException().isThrownBy(() -> admin.find(CallQuery.all(), 0, null));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> admin.find(CallQuery.all(), 1, "memory:x"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> admin.find(CallQuery.all(), 1, "other:1"));
    assertThatIllegalArgumentException().isThrownBy(() -> admin.callOf(new CompletableFuture<>()));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> admin.runNow(Jobs.class.getName() + ".flaky"))
        .withMessageContaining("no schedule");
    assertThat(admin.find("no such id")).isEmpty();
  }

  @Test
  void pagesHaveEveryCallOnceWhileOthersEnd() {
    start();
    LongStream.range(0, 25).forEach(jobs::remind);
    List<String> keys = new ArrayList<>();

    for (String after = null; keys.isEmpty() || after != null; ) {
      AsyncAdmin.Page page = admin.find(CallQuery.all(), 5, after);
      page.calls().forEach(call -> keys.add(call.key().get()));
      admin.cancel(CallQuery.byId(page.calls().get(4).id()));
      after = page.next().orElse(null);
    }

    assertThat(keys).isEqualTo(IntStream.range(0, 25).mapToObj(Integer::toString).toList());
  }

  @Test
  void callerFollowsItsCallThroughItsFuture() {
    start();
    Gate gate = app.gate();
    CompletableFuture<String> export = jobs.export("a", gate);
    CompletableFuture<String> second = jobs.export("a", gate);
    gate.awaitArrivals(1);

    CallInfo call = admin.callOf(export).orElseThrow();
    Optional<CallInfo.Progress> progress = call.progress();

    assertThat(progress).contains(new CallInfo.Progress(3, 10));
    assertThat(call.thread().get()).startsWith("cdi-async-default");
    assertThat(admin.callOf(second).get().waitsFor()).contains("its key");
    gate.open();
    assertThat(Waiting.resultOf(export)).isEqualTo(call.id());
    assertThat(admin.callOf(export)).isEmpty();
  }

  @Test
  void futureOfAReplacedCallLeadsToTheOneThatRunsInstead() {
    start();
    CompletableFuture<String> older = jobs.latest();
    CompletableFuture<String> newer = jobs.latest();

    assertThat(admin.cancel(CallQuery.byId(admin.callOf(older).get().id()))).isOne();

    assertThat(newer).isCancelled();
    assertThat(older).isCancelled();
  }

  @Test
  void cancelledBodyIsInterruptedAndShownUntilItReturns() {
    start();
    Gate gate = app.gate();
    CompletableFuture<String> running = jobs.export("a", gate);
    jobs.export("a", gate);
    gate.awaitArrivals(1);

    assertThat(admin.cancel(CallQuery.all())).isEqualTo(2);

    gate.awaitInterrupt();
    assertThat(running).isCancelled();
    assertThat(find(CallQuery.all())).extracting(CallInfo::state).containsExactly(State.RUNNING);
    assertThat(admin.cancel(CallQuery.all())).isZero();
    gate.open();
    app.awaitIdle();
    assertThat(gate.furtherArrivals()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void cancelDoesNotStartAnOlderCallThatWaitsForANewerOne(boolean byKey) {
    start();
    BiFunction<Duration, Runnable, CompletableFuture<String>> call =
        byKey ? (wait, body) -> jobs.byKey("a", wait, body) : jobs::limited;
    Gate gate = app.gate();
    CompletableFuture<String> older = call.apply(Duration.ofSeconds(2), () -> {});
    CompletableFuture<String> between = call.apply(Duration.ofSeconds(3), () -> {});
    CompletableFuture<String> running = call.apply(Duration.ZERO, gate::pass);
    gate.awaitArrivals(1);
    app.timer.advance(Duration.ofSeconds(3));
    Waiting.until("both are due", () -> admin.count(CallQuery.all().withState(State.WAITING)) == 2);
    // Holds the cancel up, as a long backlog would, while a freed key or permit could be used.
    between.whenComplete(
        (value, failure) -> {
          if (running.isDone()) {
            Waiting.until("the older call ends", older::isDone);
          }
        });

    assertThat(admin.cancel(CallQuery.all())).isEqualTo(3);

    assertThat(older).isCancelled();
  }

  @Test
  void retryingCallShowsItsLastTenAttempts() throws IOException {
    start();
    jobs.flaky();
    for (int i = 0; i < 11; i++) {
      app.advanceWithAlarms(1, Duration.ofSeconds(1));
    }
    Waiting.until("the back-off", () -> app.timer.alarmsSet() == 1);

    CallInfo call = admin.find(find(CallQuery.all().withState(State.RETRYING)).get(0).id()).get();

    assertThat(call.attempt()).isEqualTo(13);
    assertThat(call.failures())
        .extracting(CallInfo.Failure::attempt)
        .containsExactly(3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
    assertThat(call.failures().get(9).error())
        .startsWith("java.io.IOException: down")
        .endsWith("in 12")
        .doesNotContain("\n");
    assertThat(call.stackTrace().get()).contains("in 12", "Jobs.flaky");
  }

  @Test
  void scheduleRunsNowUnlessItIsUnderWay() {
    Gate gate = app.gate();
    app.start(Nightly.class).get(Nightly.class).hold(gate);
    admin = app.get(AsyncAdmin.class);
    String method = admin.schedules().get(0).method();
    assertThat(admin.schedules().get(0).lastRun()).isEmpty();
    app.timer.advance(Duration.ofHours(1));

    assertThat(admin.runNow(method)).isTrue();
    assertThat(admin.runNow(method)).isFalse();

    gate.awaitArrivals(1);
    assertThat(admin.schedules().get(0).lastRun()).contains(ManualTimer.START.plusSeconds(3600));
    assertThat(admin.schedules().get(0).nextRun())
        .isEqualTo(ManualTimer.START.plus(Duration.ofDays(1)));
  }

  private static Object jmx(String operation, String... arguments) throws JMException {
    return ManagementFactory.getPlatformMBeanServer()
        .invoke(
            new ObjectName("io.github.cdiasync:application=main,type=Admin"),
            operation,
            arguments,
            null);
  }

  @Test
  void actionsAreOnJmxAndAreLogged() throws JMException {
    start();
    jobs.remind(4711);
    jobs.remind(2);
    String remind = Jobs.class.getName() + ".remind";

    assertThat((String[]) jmx("find", "", remind, "", "scheduled")).hasSize(2);
    assertThat(jmx("cancel", "", remind, "4711", "")).isEqualTo(1L);
    assertThat((String[]) jmx("pause", remind)).containsExactly(remind + "(long)");
    assertThat((String[]) jmx("resume", remind)).isEmpty();
    assertThatThrownBy(() -> jmx("cancel", "", "", "", "")).hasMessageContaining("Give an id");
    assertThatThrownBy(() -> jmx("count", "", "", "", "asleep"))
        .hasMessageContaining("not a state");

    assertThat(admin.count(CallQuery.all())).isOne();
    assertThat(String.join("\n", app.logs.messages(Level.INFO)))
        .contains("Over JMX: cancel calls of", "Over JMX: pause")
        .doesNotContain("4711");
  }
}
