package io.github.cdiasync.opentelemetry;

import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.junit.AsyncTest;
import io.opentelemetry.api.common.Attributes;
import jakarta.inject.Inject;
import org.jboss.weld.junit5.auto.AddBeanClasses;
import org.jboss.weld.junit5.auto.AddExtensions;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

/** Users' dashboards select by these names, so they cannot change. */
@EnableAutoWeld
@AddExtensions(AsyncOpenTelemetryExtension.class)
@AddBeanClasses(Sdk.class)
@AsyncTest(mode = AsyncTest.Mode.INLINE, executors = "mail")
class AttributeNamesTest {
  @Inject Mailer mailer;
  @Inject Sdk sdk;

  @Test
  void spansAndMetricsNameTheMethodAndTheExecutor() {
    mailer.send("ada", () -> completedFuture("sent"));

    assertThat(sdk.spans.getFinishedSpanItems())
        .singleElement()
        .satisfies(span -> assertNames(span.getAttributes()));
    assertThat(sdk.metrics.collectAllMetrics())
        .filteredOn(metric -> metric.getName().startsWith("cdi_async."))
        .flatExtracting(metric -> metric.getData().getPoints())
        .hasSize(6)
        .allSatisfy(point -> assertNames(point.getAttributes()));
  }

  private static void assertNames(Attributes attributes) {
    assertThat(attributes.get(stringKey("code.function.name")))
        .isEqualTo(Mailer.class.getName() + ".send");
    assertThat(attributes.get(stringKey("cdi_async.executor"))).isEqualTo("mail");
  }
}
