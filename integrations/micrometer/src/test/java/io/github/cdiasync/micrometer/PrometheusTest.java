package io.github.cdiasync.micrometer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTestControl;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import org.jboss.weld.junit5.EnableWeld;
import org.jboss.weld.junit5.WeldInitiator;
import org.jboss.weld.junit5.WeldSetup;
import org.junit.jupiter.api.Test;

@EnableWeld
@AsyncTest(
    settings = {"cdi-async.executor.mail.max-threads=1", "cdi-async.executor.mail.queue-size=2"})
class PrometheusTest {
  private static final String TAGS =
      "{class=\"io.github.cdiasync.micrometer.Mailer\",executor=\"mail\",method=\"send\"";

  @ApplicationScoped
  static class Monitoring {
    @Produces
    @Singleton
    PrometheusMeterRegistry registry() {
      return new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    }
  }

  @WeldSetup
  WeldInitiator weld =
      WeldInitiator.of(
          WeldInitiator.createWeld()
              .addExtension(new AsyncMicrometerExtension())
              .addBeanClasses(Mailer.class, Monitoring.class));

  @Inject Mailer mailer;
  @Inject PrometheusMeterRegistry registry;

  private double scraped(String name, String moreTags) {
    String series = "cdi_async_" + name + TAGS + moreTags + "} ";
    List<String> lines = registry.scrape().lines().filter(line -> line.startsWith(series)).toList();
    assertThat(lines).as(series + "in\n" + registry.scrape()).hasSize(1);
    return Double.parseDouble(lines.get(0).substring(series.length()));
  }

  @Test
  void theSeriesExistBeforeTheFirstCall() {
    assertThat(scraped("calls_submitted_total", "")).isZero();
    assertThat(scraped("calls_ended_total", ",outcome=\"failed\"")).isZero();
  }

  @Test
  void aScrapeShowsWhatTheStatisticsShow(AsyncTestControl calls, AsyncMonitor monitor) {
    Mailer.endOneInEachWay(
        mailer,
        calls,
        () -> {
          assertThat(scraped("calls_waiting", "")).isEqualTo(2);
          assertThat(scraped("calls_running", "")).isEqualTo(1);
        });

    AsyncStats.Figures stats = monitor.stats().total();
    assertThat(scraped("calls_submitted_total", "")).isEqualTo(5);
    assertThat(scraped("calls_waiting", "")).isZero();
    assertThat(scraped("calls_running", "")).isZero();
    for (String outcome : List.of("succeeded", "failed", "rejected", "timed_out", "cancelled")) {
      assertThat(scraped("calls_ended_total", ",outcome=\"" + outcome + "\"")).isEqualTo(1);
      assertThat(stats.ended(AsyncOutcome.valueOf(outcome.toUpperCase(Locale.ROOT)))).isEqualTo(1);
    }
    assertThat(scraped("wait_seconds_count", "")).isEqualTo(5);
    assertThat(scraped("run_seconds_count", "")).isEqualTo(2);
    assertThat(scraped("wait_seconds_sum", ""))
        .isCloseTo(stats.waitingTime().toNanos() / 1e9, within(1e-8));
    assertThat(scraped("run_seconds_sum", ""))
        .isCloseTo(stats.runningTime().toNanos() / 1e9, within(1e-8));
    assertThat(registry.scrape()).doesNotContain("secret");
  }
}
