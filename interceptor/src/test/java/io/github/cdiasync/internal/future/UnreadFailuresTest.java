package io.github.cdiasync.internal.future;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.support.TestEngine;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The test plays the garbage collector, by putting watches on their queue. */
class UnreadFailuresTest {
  private static final Duration A_WHILE = Duration.ofSeconds(1);

  @RegisterExtension final TestEngine rig = new TestEngine();
  private final UnreadFailures unread =
      new UnreadFailures(rig.timer, rig.tasks::add, rig.engine.failureLog());
  private final FutureSupport plan = newMethod();
  private final Exception failure = new IOException("broken");

  @Test
  void collectedFuturesAreLoggedOnACallbackThreadUnlessTheyWereRead() {
    Exception other = new IOException("also broken");
    UnreadFailures.Watch read = unread.watch(this, plan, new Exception("read"));
    List<UnreadFailures.Watch> all =
        List.of(unread.watch(this, plan, failure), read, unread.watch(this, plan, other));
    read.dismiss();
    rig.timer.advance(A_WHILE);
    assertThat(rig.tasks).isEmpty();

    all.forEach(UnreadFailures.Watch::enqueue);
    rig.timer.advance(Duration.ofMillis(250));
    assertThat(rig.logs.warnings()).isEmpty();
    rig.runAll();

    assertThat(rig.logs.causes(Level.WARNING)).containsExactlyInAnyOrder(failure, other);
    assertThat(rig.logs.warnings())
        .allMatch(text -> text.startsWith(plan + " failed, and nobody read its future"));
  }

  @Test
  void timerRestsWhenNothingIsWatched() {
    unread.watch(this, plan, failure).dismiss();

    rig.timer.advance(A_WHILE);

    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @Test
  void closingLogsOnceForEachMethodAndNothingAfterwards() {
    UnreadFailures.Watch watch = unread.watch(this, plan, failure);
    unread.watch(this, plan, failure);
    unread.watch(this, newMethod(), failure);

    unread.close();
    watch.enqueue();
    rig.timer.advance(A_WHILE);
    rig.runAll();

    assertThat(rig.logs.warnings())
        .satisfiesExactlyInAnyOrder(
            text -> assertThat(text).contains("failed 2 time(s)"),
            text -> assertThat(text).contains("failed 1 time(s)"));
  }

  private FutureSupport newMethod() {
    rig.futureMethod(rig.executor).returning("value");
    Call call = rig.lastCall();
    rig.runAll();
    return (FutureSupport) call.recipient();
  }
}
