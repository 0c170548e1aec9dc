package io.github.cdiasync.it.schedules;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

/** Schedules on the platform's real timer, threads and cron parser. */
@InContainer
class SchedulesIT {
  @RequestScoped
  static class Scratch {
    public String thread() {
      return Thread.currentThread().getName();
    }
  }

  @ApplicationScoped
  static class Jobs {
    private final Set<String> seen = ConcurrentHashMap.newKeySet();

    @Inject Scratch scratch;

    @Async.Schedule(every = "1s")
    void often() {
      note("every");
    }

    @Async.Schedule(cron = "* * * * * *", zone = "Europe/Berlin")
    void eachSecond() {
      note("cron");
    }

    private void note(String kind) {
      seen.add(scratch.thread().contains("callback") ? "on the wrong thread" : kind);
    }

    public Set<String> seen() {
      return seen;
    }
  }

  @Inject Jobs jobs;

  @Test
  void bothKindsRunOnAWorkerWithARequestContext() throws Exception {
    Await.until("a run of each", () -> jobs.seen().size() >= 2);

    assertThat(jobs.seen()).containsExactlyInAnyOrder("every", "cron");
  }
}
