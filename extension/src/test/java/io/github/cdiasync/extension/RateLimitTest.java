package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code rateLimit}. */
class RateLimitTest {
  @RegisterExtension final App app = new App();

  private final List<Long> starts = new CopyOnWriteArrayList<>();

  @Async(rateLimit = "${rate:2/10s}")
  @ApplicationScoped
  static class Partner {
    public CompletableFuture<Void> one(Runnable body) {
      body.run();
      return completedFuture(null);
    }

    @Async.Retry(maxAttempts = 3, delay = "0s")
    public void other(Runnable body) {
      body.run();
    }
  }

  private Partner start() {
    return app.start(Partner.class, Work.class).get(Partner.class);
  }

  private void note() {
    starts.add(Duration.ofNanos(app.timer.nanoTime()).toSeconds());
  }

  private void advanceAfter(int started, int seconds) {
    Waiting.until(started + " start(s)", () -> starts.size() == started);
    app.timer.advance(ofSeconds(seconds));
  }

  @Test
  void methodsOfAClassShareASlidingWindow() {
    Partner partner = start();
    partner.one(this::note);
    advanceAfter(1, 7);
    partner.other(this::note);
    partner.one(this::note);
    partner.other(this::note);
    advanceAfter(2, 3);
    advanceAfter(3, 7);
    app.awaitIdle();

    assertThat(starts).containsExactly(0L, 7L, 10L, 17L);
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void callsThatQueuedAtABusyExecutorDoNotBurst() {
    app.set("executor.default.max-threads", "1");
    Partner partner = start();
    Gate gate = app.gate();
    app.get(Work.class).pass(gate);
    for (int i = 0; i < 4; i++) {
      partner.one(this::note);
    }
    app.timer.advance(ofSeconds(100));
    gate.open();
    advanceAfter(2, 10);
    app.awaitIdle();

    assertThat(starts).containsExactly(100L, 100L, 110L, 110L);
  }

  @Test
  void eachRetryCounts() {
    start()
        .other(
            () -> {
              note();
              throw new IllegalStateException();
            });
    app.advanceWithAlarms(1, Duration.ZERO);
    app.advanceWithAlarms(1, ofSeconds(10));
    app.awaitIdle();

    assertThat(starts).containsExactly(0L, 0L, 10L);
  }

  @Test
  void cancelledCallUsesUpNothing() {
    app.set("executor.default.max-threads", "1").setRaw("rate", "1/h");
    Partner partner = start();
    Gate gate = app.gate();
    app.get(Work.class).pass(gate);
    CompletableFuture<Void> cancelled = partner.one(this::note);
    CompletableFuture<Void> next = partner.one(this::note);
    cancelled.cancel(false);
    gate.open();

    resultOf(next);
    assertThat(starts).containsExactly(0L);
  }

  @ParameterizedTest
  @CsvSource({
    "1/s, 1",
    "1 / s, 1",
    "1/sec, 1",
    "1/10s, 10",
    "1 per minute, 60",
    "1/Min, 60",
    "1/hr, 3600",
    "1 / 2 days, 172800"
  })
  void rateIsReadAsPeopleTypeIt(String rate, int seconds) {
    app.set("method." + Partner.class.getName() + ".one.rate-limit", rate);
    Partner partner = start();
    partner.one(this::note);
    partner.one(this::note);
    advanceAfter(1, seconds - 1);

    assertThat(app.timer.alarmsSet()).isOne();
    app.timer.advance(ofSeconds(1));
    app.awaitIdle();
  }

  @Test
  void shutdownEndsAtOnceWhatTheRateWouldHoldBeyondIt() {
    app.setRaw("rate", "1/2h").set("shutdown-timeout", "1h");
    Partner partner = start();
    Waiting.resultOf(partner.one(this::note));
    var waiting = partner.one(this::note);

    app.close();

    assertThat(Waiting.failureOf(waiting)).hasMessageContaining("not due in time");
  }
}
