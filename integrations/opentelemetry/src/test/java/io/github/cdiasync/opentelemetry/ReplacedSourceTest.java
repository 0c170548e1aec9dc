package io.github.cdiasync.opentelemetry;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.extension.AsyncExtension;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.sdk.trace.data.SpanData;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.Specializes;
import jakarta.inject.Singleton;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.Test;

class ReplacedSourceTest {
  @ApplicationScoped
  static class Greeter {
    @Async
    void greet() {}
  }

  static class Original {
    @Produces
    OpenTelemetry telemetry() {
      return OpenTelemetry.noop();
    }
  }

  @Singleton
  static class Special extends Original {
    final Sdk sdk = new Sdk();

    @Override
    @Produces
    @Specializes
    OpenTelemetry telemetry() {
      return sdk.openTelemetry();
    }
  }

  @Test
  void specialisingProducerGetsTheSpans() {
    try (WeldContainer container =
        new Weld()
            .disableDiscovery()
            .addExtension(new AsyncExtension())
            .addExtension(new AsyncOpenTelemetryExtension())
            .addBeanClasses(Greeter.class, Original.class, Special.class)
            .initialize()) {
      container.select(Greeter.class).get().greet();
      container.select(AsyncMonitor.class).get().awaitIdle();

      assertThat(container.select(Special.class).get().sdk.spans.getFinishedSpanItems())
          .extracting(SpanData::getName)
          .containsExactly("Greeter.greet");
    }
  }
}
