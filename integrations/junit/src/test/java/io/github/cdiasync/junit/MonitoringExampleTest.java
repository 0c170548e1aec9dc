package io.github.cdiasync.junit;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

/** The examples in the manual's page on monitoring. */
@EnableAutoWeld
@AsyncTest(mode = AsyncTest.Mode.MANUAL)
class MonitoringExampleTest {
  @Inject Work work;
  @Inject AsyncTestControl calls;
  @Inject AsyncMonitor monitor;

  @ApplicationScoped
  static class LastOutcomes implements AsyncCallListener {
    private final Map<String, AsyncOutcome> byMethod = new ConcurrentHashMap<>();

    @Override
    public void ended(AsyncCall call, Ending ending) {
      byMethod.put(call.method().getName(), ending.outcome());
    }

    Map<String, AsyncOutcome> all() {
      return byMethod;
    }
  }

  @Test
  void statistics() {
    work.run(Work::fail);
    calls.expectFailure(IllegalStateException.class);
    work.run(() -> {});
    work.run(() -> {});

    AsyncStats.Figures pool = monitor.stats().executors().get("default");
    long backlog = pool.waiting();
    long failures = pool.ended(AsyncOutcome.FAILED);

    assertThat(List.of(backlog, failures)).containsExactly(2L, 1L);
  }

  @Test
  void listener(LastOutcomes outcomes) {
    work.supply(() -> 1).cancel(false);

    assertThat(outcomes.all()).isEqualTo(Map.of("supply", AsyncOutcome.CANCELLED));
  }
}
