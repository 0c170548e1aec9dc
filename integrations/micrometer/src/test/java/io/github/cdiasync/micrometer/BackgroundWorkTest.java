package io.github.cdiasync.micrometer;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTestControl;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.inject.Inject;
import java.lang.management.ManagementFactory;
import java.util.stream.Stream;
import javax.management.ObjectName;
import org.jboss.weld.junit5.EnableWeld;
import org.jboss.weld.junit5.WeldInitiator;
import org.jboss.weld.junit5.WeldSetup;
import org.junit.jupiter.api.Test;

@EnableWeld
@AsyncTest(mode = AsyncTest.Mode.MANUAL)
class BackgroundWorkTest {
  @WeldSetup
  WeldInitiator weld =
      WeldInitiator.of(
          WeldInitiator.createWeld()
              .addExtension(new AsyncMicrometerExtension())
              .addBeanClasses(Mailer.Digest.class, PrometheusTest.Monitoring.class));

  @Inject Mailer.Digest digest;
  @Inject PrometheusMeterRegistry registry;

  @Test
  void retriesMergesAndSkippedRunsAreCountedHereAndInJmx(AsyncTestControl calls) throws Exception {
    Mailer.Digest.retryMergeAndSkip(digest, calls);

    assertThat(Stream.of("retries", "merged", "skipped"))
        .map(name -> registry.get("cdi.async.calls." + name).counter().count())
        .containsExactly(1.0, 2.0, 3.0);
    assertThat(registry.get("cdi.async.calls.waiting").gauge().value()).isZero();
    ObjectName total = new ObjectName("io.github.cdiasync:application=main,type=Total");
    String[] names = {"Retries", "Merged", "Skipped"};
    assertThat(ManagementFactory.getPlatformMBeanServer().getAttributes(total, names).asList())
        .map(attribute -> attribute.getValue())
        .containsExactly(1L, 2L, 3L);
  }
}
