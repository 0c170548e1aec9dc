package io.github.cdiasync.opentelemetry;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.extension.AsyncExtension;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.data.SpanData;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.Test;

class SourceChoiceTest {
  @ApplicationScoped
  static class Greeter {
    @Async
    CompletableFuture<String> greet() {
      return completedFuture("hello");
    }

    @Async
    CompletableFuture<Span> span() {
      return completedFuture(Span.current());
    }
  }

  static class Broken {
    @Produces
    @ApplicationScoped
    OpenTelemetry telemetry() {
      throw new IllegalStateException("no SDK today");
    }
  }

  private static WeldContainer start(Class<?>... beans) {
    return new Weld()
        .disableDiscovery()
        .addExtension(new AsyncExtension())
        .addExtension(new AsyncOpenTelemetryExtension())
        .addBeanClass(Greeter.class)
        .addBeanClasses(beans)
        .initialize();
  }

  private static String greet(WeldContainer container) {
    String greeting = container.select(Greeter.class).get().greet().join();
    container.select(AsyncMonitor.class).get().awaitIdle();
    return greeting;
  }

  @Test
  void withNoBeanTheGlobalInstanceServesEvenIfItIsSetAfterACall() {
    try (WeldContainer container = start()) {
      assertThat(greet(container)).isEqualTo("hello");
      Sdk sdk = new Sdk();
      GlobalOpenTelemetry.set(sdk.openTelemetry());
      greet(container);

      assertThat(sdk.spans.getFinishedSpanItems())
          .extracting(SpanData::getName)
          .containsExactly("Greeter.greet");
    } finally {
      GlobalOpenTelemetry.resetForTest();
    }
  }

  /** Runs the test with the SDK's automatic configuration on, and with spans only logged. */
  private static void withAutoConfiguration(Runnable test) {
    Map<String, String> properties =
        Map.of(
            "otel.java.global-autoconfigure.enabled", "true",
            "otel.traces.exporter", "console",
            "otel.metrics.exporter", "none",
            "otel.logs.exporter", "none");
    properties.forEach(System::setProperty);
    try {
      test.run();
    } finally {
      properties.keySet().forEach(System::clearProperty);
      GlobalOpenTelemetry.resetForTest();
    }
  }

  @Test
  void globalInstanceConfiguresItselfIfThatIsSwitchedOn() {
    withAutoConfiguration(
        () -> {
          try (WeldContainer container = start()) {
            assertThat(container.select(Greeter.class).get().span().join())
                .isInstanceOfSatisfying(
                    ReadableSpan.class,
                    span -> assertThat(span.getName()).isEqualTo("Greeter.span"));
          }
        });
  }

  @Test
  void automaticConfigurationLeavesTheGlobalInstanceAloneIfThereIsABean() {
    withAutoConfiguration(
        () -> {
          try (WeldContainer container = start(Sdk.class)) {
            greet(container);

            assertThat(container.select(Sdk.class).get().spans.getFinishedSpanItems()).hasSize(1);
            assertThat(GlobalOpenTelemetry.isSet()).isFalse();
          }
        });
  }

  @Test
  void aBeanThatCannotBeMadeHarmsNoCall() {
    try (WeldContainer container = start(Broken.class)) {
      assertThat(greet(container)).isEqualTo("hello");
    }
  }

  @Test
  void twoBeansHarmNoCall() {
    try (WeldContainer container = start(Broken.class, Sdk.class)) {
      assertThat(greet(container)).isEqualTo("hello");
    }
  }
}
