package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Work;
import io.github.cdiasync.internal.stats.Backlog;
import io.github.cdiasync.internal.stats.MethodCounters;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.Extension;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BacklogTest {
  @RegisterExtension final App app = new App();

  private final MethodCounters mail =
      new MethodCounters(Runnable.class, Runnable.class.getMethods()[0], "mail");
  private long now;
  private long calls;
  private final Backlog backlog = new Backlog(List.of(mail), () -> now);

  /** Lets time pass in steps of a second, in each of which calls are made and others end. */
  private void traffic(int seconds, int made, int ended) {
    for (int second = 0; second < seconds; second++) {
      now += Duration.ofSeconds(1).toNanos();
      for (int i = 0; i < made; i++) {
        mail.submitted();
        backlog.callMade(++calls);
      }
      for (int i = 0; i < ended; i++) {
        mail.ended(AsyncOutcome.CANCELLED, false, 0, 0);
      }
    }
  }

  @Test
  void steadyGrowthIsLoggedOnce() {
    traffic(10, 640, 320);
    assertThat(app.logs.warnings()).isEmpty();

    traffic(600, 640, 320);
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("executor 'mail' keeps growing: 3584 calls wait, up from 384 in 10s", "run()");
  }

  @Test
  void callsThatAreNotYetDueAreNoBacklog() {
    mail.notYetDue(640 * 600);

    traffic(600, 640, 0);

    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void slowGrowthIsLoggedWhenTheBacklogIsLarge() {
    traffic(900, 2, 1);
    assertThat(app.logs.warnings()).isEmpty();

    traffic(200, 2, 1);
    assertThat(app.logs.warnings()).hasSize(1);
  }

  @Test
  void burstsThatDrainAndALevelBacklogAreNotLogged() {
    for (int night = 1; night <= 10; night++) {
      traffic(1, night * 6_400, 0);
      traffic(100, 0, night * 64);
    }
    traffic(1, 64_000, 0);
    traffic(600, 640, 640);

    assertThat(app.logs.warnings()).isEmpty();
  }

  public static class MovedClock implements Extension {
    private final AtomicLong nanos = new AtomicLong();

    void on(@Observes Setup setup) {
      setup.useBacklogClock(nanos::get);
    }
  }

  @Test
  void callersOfAStuckPoolRaiseTheWarning() {
    MovedClock clock = new MovedClock();
    app.set("executor.default.max-threads", "1").customise(weld -> weld.addExtension(clock));
    Work work = app.start(Work.class).get(Work.class);
    CompletableFuture<Void> release = new CompletableFuture<>();
    work.run(release::join);
    try {
      for (int reading = 0; reading < 6; reading++) {
        assertThat(app.logs.warnings()).isEmpty();
        clock.nanos.addAndGet(Duration.ofSeconds(2).toNanos());
        for (int i = 0; i < 256; i++) {
          work.run(() -> {});
        }
      }
    } finally {
      release.complete(null);
    }

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("'default' keeps growing", "Work.run(Runnable)");
  }
}
