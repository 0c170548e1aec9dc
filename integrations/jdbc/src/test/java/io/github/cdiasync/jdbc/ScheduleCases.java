package io.github.cdiasync.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncMonitor;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Schedules that run once for all nodes. */
interface ScheduleCases extends Cases {
  @ApplicationScoped
  class Nightly {
    @Inject Script script;

    @Async.Durable(name = "nightly")
    @Async.Schedule(cron = "${cron:0 2 * * *}", zone = "UTC")
    public void run() throws Exception {
      script.ran.add("held");
      script.body.run("held", 1);
    }
  }

  @ApplicationScoped
  class Hourly {
    @Inject Script script;

    @Async.Durable(name = "hourly")
    @Async.Schedule(every = "1h")
    public void run() {
      script.ran.add("hourly");
    }
  }

  private void advance(int minutes, int alarms, int runs) {
    cluster().clock.advance(Duration.ofMinutes(minutes), alarms);
    cluster().awaitNoCalls();
    assertThat(script().ran).hasSize(runs);
  }

  @Test
  default void nodesThatStartAtDifferentTimesShareOneFixedRate() throws Exception {
    cluster().start(Hourly.class);
    advance(30, 1, 0);
    cluster().start(Hourly.class);
    cluster().start(Hourly.class);

    advance(29, 3, 0);
    advance(1, 3, 1);
    advance(59, 3, 1);
    advance(11, 3, 2);
    advance(50, 3, 3);
  }

  @Test
  default void runsThatWereMissedBecomeOneButAChangedScheduleHasMissedNone() throws Exception {
    cluster().start(Nightly.class).close();
    advance(5 * 24 * 60 + 12 * 60, 0, 0);

    Node second = cluster().start(Nightly.class);
    advance(0, 1, 1);
    advance(60, 1, 1);
    second.close();
    advance(3 * 60, 0, 1);
    cluster()
        .set("method." + Nightly.class.getName() + ".run.schedule.cron", "0 15 * * *")
        .start(Nightly.class);

    advance(0, 1, 1);
    advance(22 * 60, 1, 1);
    advance(60, 1, 2);
  }

  @Test
  default void runIsSkippedWhileTheLastIsUnderWay() throws Exception {
    script().holdAtGate();
    Node node = cluster().start(Nightly.class);
    cluster().clock.advance(Duration.ofHours(2), 1);
    script().awaitRun("held");

    cluster().clock.advance(Duration.ofDays(1), 1);
    script().gate.countDown();

    advance(0, 1, 1);
    assertThat(node.get(AsyncMonitor.class).stats().total().skipped()).isEqualTo(1);
  }
}
