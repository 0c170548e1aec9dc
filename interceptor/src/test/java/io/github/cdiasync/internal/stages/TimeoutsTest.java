package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.Probe;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A call's two timeouts, on a timer that the test drives. */
class TimeoutsTest {
  private static final Duration SECOND = Duration.ofSeconds(1);

  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Probe probe = new Probe(rig);
  private final AsyncMethod method =
      rig.futureMethod(new Timeouts(rig.timer, SECOND, SECOND.multipliedBy(3), probe));

  @Test
  void startTimeoutEndsOnlyACallThatHasNotStarted() {
    CompletableFuture<Object> started = method.call(CompletableFuture::new);
    CompletableFuture<Object> waiting = method.returning("value");
    Call late = rig.lastCall();
    rig.runNext();

    rig.timer.advance(SECOND);

    assertThat(started).isNotDone();
    assertThat(failureOf(waiting))
        .isInstanceOf(TimeoutException.class)
        .hasMessage(method + " did not start within its startTimeout of 1s");
    assertThat(probe.ended).containsExactly(late);
  }

  @Test
  void timeoutCountsFromTheCallAndInterruptsTheBody() {
    AtomicBoolean interrupted = new AtomicBoolean();
    CompletableFuture<Object> future =
        method.running(
            () -> {
              rig.timer.advance(Duration.ofMillis(2_500));
              interrupted.set(Thread.currentThread().isInterrupted());
            });
    rig.timer.advance(Duration.ofMillis(500));

    rig.runNext();

    assertThat(interrupted).isTrue();
    assertThat(failureOf(future))
        .isInstanceOf(TimeoutException.class)
        .hasMessage(method + " did not end within its timeout of 3s");
  }

  @Test
  void timeoutOfACallThatIsStillWaitingSaysSo() {
    AsyncMethod patient = rig.futureMethod(new Timeouts(rig.timer, null, SECOND, probe));
    CompletableFuture<Object> future = patient.returning("value");

    rig.timer.advance(SECOND);

    assertThat(failureOf(future))
        .isInstanceOf(TimeoutException.class)
        .hasMessage(patient + " never started: it was still waiting at its timeout of 1s");
  }

  @Test
  void callbacksOfATimeoutStayOffTheTimersThread() {
    rig.threads.allow("callback");
    CompletableFuture<String> thread =
        method.returning("value").handle((value, failure) -> Thread.currentThread().getName());

    rig.timer.advance(SECOND);

    assertThat(whenDone(thread)).isCompletedWithValue("callback");
  }

  @Test
  void endedCallLeavesNoAlarm() {
    method.returning("value");
    assertThat(rig.timer.alarmsSet()).isEqualTo(2);

    rig.runNext();

    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @Test
  void callThatEndsWhileItsAlarmsAreBeingSetLeavesNone() {
    Timer cancelling =
        (delay, action) -> {
          rig.lastCall().cancel(false);
          return rig.timer.schedule(delay, action);
        };

    assertThat(rig.futureMethod(new Timeouts(cancelling, null, SECOND, probe)).returning("value"))
        .isCancelled();
    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @Test
  void callWhoseSecondAlarmCannotBeSetIsRefusedAndLeavesNone() {
    Timer failing =
        (delay, action) -> {
          if (rig.timer.alarmsSet() > 0) {
            throw new RejectedExecutionException("no timer could be set");
          }
          return rig.timer.schedule(delay, action);
        };

    assertThatThrownBy(
            () -> rig.futureMethod(new Timeouts(failing, SECOND, SECOND, probe)).returning("value"))
        .hasMessageEndingWith("no timer could be set");
    assertThat(rig.timer.alarmsSet()).isZero();
  }
}
