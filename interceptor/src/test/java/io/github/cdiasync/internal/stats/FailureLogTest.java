package io.github.cdiasync.internal.stats;

import static io.github.cdiasync.internal.stats.FailureLog.IN_FULL;
import static io.github.cdiasync.internal.stats.FailureLog.IN_ONE_LINE;
import static io.github.cdiasync.internal.stats.FailureLog.MAX_KINDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.support.TestEngine;
import java.io.IOException;
import java.time.Duration;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** How much of a flood of failures reaches the log. */
class FailureLogTest {
  @RegisterExtension final TestEngine rig = new TestEngine();

  private final FailureLog log = new FailureLog(rig.timer, Runnable::run);

  private void fail(int times) {
    for (int i = 0; i < times; i++) {
      log.error("It failed", new IOException("order\n" + i));
    }
  }

  @Test
  void floodIsLoggedInFullThenInLinesThenAsACount() {
    fail(IN_ONE_LINE + 7);
    rig.timer.advance(Duration.ofMinutes(1));

    assertThat(rig.logs.causes(Level.SEVERE)).hasSize(IN_FULL);
    assertThat(rig.logs.causes(Level.FINE)).hasSize(IN_ONE_LINE + 7 - IN_FULL);
    assertThat(rig.logs.errors()).hasSize(IN_ONE_LINE + 1);
    assertThat(rig.logs.errors().get(IN_FULL))
        .startsWith("It failed: 'java.io.IOException: order")
        .endsWith("10'")
        .hasLineCount(1);
    assertThat(rig.logs.errors().get(IN_ONE_LINE))
        .startsWith("This happened 7 more time(s) within a minute: It failed: java.io.IOException");
  }

  @Test
  void nextMinuteBeginsInFullAgain() {
    fail(IN_FULL + 1);
    rig.timer.advance(Duration.ofMinutes(1));
    fail(1);

    assertThat(rig.logs.causes(Level.SEVERE)).hasSize(IN_FULL + 1);
  }

  @Test
  void floodHidesNoFailureOfAnotherKind() {
    fail(IN_ONE_LINE + 1);
    Exception other = new IOException("thrown from another line");
    log.error("It failed", other);

    assertThat(rig.logs.causes(Level.SEVERE)).endsWith(other);
  }

  @Test
  void tooManyKindsShareOneCount() {
    for (int i = 0; i < MAX_KINDS + IN_ONE_LINE + 3; i++) {
      log.warn("Kind " + i, null);
    }
    log.close();

    assertThat(rig.logs.errors())
        .containsExactly("This happened 3 more time(s) within a minute: Failures of other kinds");
  }

  @Test
  void closingLogsTheCountAndEveryLaterFailure() {
    fail(IN_ONE_LINE + 2);
    log.close();
    fail(IN_FULL + 1);

    assertThat(rig.logs.errors().get(IN_ONE_LINE)).startsWith("This happened 2 more time(s)");
    assertThat(rig.logs.causes(Level.SEVERE)).hasSize(IN_FULL + IN_FULL + 1);
  }
}
