package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.ManualTimer;
import io.github.cdiasync.extension.support.Waiting;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code delay} and {@code Async.At}. */
class DelaysTest {
  @RegisterExtension final App app = new App();

  private final List<String> ran = new CopyOnWriteArrayList<>();

  @ApplicationScoped
  static class Reminders {
    @Async(delay = "10m", startTimeout = "1s")
    public CompletableFuture<Void> delayed(Runnable body) {
      body.run();
      return completedFuture(null);
    }

    @Async
    public void at(@Async.Key long order, @Async.At Instant when, Runnable body) {
      body.run();
    }

    @Async
    public void zoned(@Async.At ZonedDateTime when, Runnable body) {
      body.run();
    }

    @Async(delay = "1m")
    public void after(@Async.At Duration wait, Runnable body) {
      body.run();
    }
  }

  private Reminders start() {
    return app.start(Reminders.class).get(Reminders.class);
  }

  private Runnable note(String text) {
    return () -> ran.add(text);
  }

  private List<String> ranAfter(Duration time) {
    app.timer.advance(time);
    app.awaitIdle();
    return ran;
  }

  @Test
  void callStartsAfterItsDelayHoldsUpNoWaitAndTimesOutFromThen() {
    CompletableFuture<Void> future = start().delayed(note("late"));

    assertThat(ranAfter(ofSeconds(599))).isEmpty();
    assertThat(app.stats().waiting()).isOne();
    assertThat(ranAfter(ofSeconds(1))).containsExactly("late");
    assertThat(future).isCompletedWithValue(null);
  }

  @Test
  void callTakesItsTurnWhenItIsDueAndThePastMeansNow() {
    Reminders reminders = start();
    Instant tomorrow = ManualTimer.START.plus(ofDays(1));
    reminders.at(7, tomorrow, note("tomorrow"));
    reminders.at(7, tomorrow, note("tomorrow too"));
    reminders.at(7, null, note("null"));
    reminders.at(7, Instant.MIN, note("past"));

    assertThat(ranAfter(Duration.ZERO)).containsExactly("null", "past");
    assertThat(ranAfter(ofDays(1))).endsWith("tomorrow", "tomorrow too");
  }

  @Test
  void laterOfTheDelayAndTheCallsOwnTimeCounts() {
    Reminders reminders = start();
    reminders.after(ofSeconds(-5), note("1m"));
    reminders.after(ofMinutes(2), note("2m"));
    reminders.zoned(
        ManualTimer.START.plus(ofMinutes(3)).atZone(ZoneId.of("Asia/Tokyo")), note("3m"));

    assertThat(ranAfter(ofSeconds(59))).isEmpty();
    assertThat(ranAfter(ofSeconds(1))).containsExactly("1m");
    assertThat(ranAfter(ofMinutes(1))).containsExactly("1m", "2m");
    assertThat(ranAfter(ofMinutes(1))).containsExactly("1m", "2m", "3m");
  }

  @Test
  void callThatIsNotDueCountsAgainstTheQueueAndCanBeCancelled() {
    app.set("executor.default.queue-size", "1");
    Reminders reminders = start();
    CompletableFuture<Void> future = reminders.delayed(note("cancelled"));

    assertThatThrownBy(() -> reminders.delayed(note("refused")))
        .isInstanceOf(RejectedExecutionException.class);
    future.cancel(false);
    assertThat(app.timer.alarmsSet()).isZero();
    reminders.delayed(note("admitted"));
    assertThat(ranAfter(ofMinutes(10))).containsExactly("admitted");
    assertThat(app.monitor().inFlight()).isZero();
  }

  @Test
  void shutdownEndsLateCallsAtOnceAndWaitsForThoseDueInTime() {
    app.set("shutdown-timeout", "1h");
    Reminders reminders = start();
    List<AsyncFailure> failures = app.failures();
    reminders.at(1, Instant.MAX, note("never"));
    reminders.after(ChronoUnit.FOREVER.getDuration(), note("never"));
    reminders.delayed(note("in time"));

    CompletableFuture<Void> closed = CompletableFuture.runAsync(app::close);
    Waiting.until("the late calls end", () -> failures.size() == 2);
    assertThat(closed).isNotDone();
    app.timer.advance(ofMinutes(10));
    resultOf(closed);

    assertThat(ran).containsExactly("in time");
    assertThat(failures).allMatch(failure -> failure.cause() instanceof AsyncAbortedException);
    assertThat(app.logs.errors().get(0).getMessage())
        .contains("cut off 2", "Reminders.at", "Reminders.after");
  }
}
