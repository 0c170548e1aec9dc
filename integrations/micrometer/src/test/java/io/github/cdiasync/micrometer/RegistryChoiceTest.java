package io.github.cdiasync.micrometer;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.extension.AsyncExtension;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.concurrent.CompletableFuture;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.Test;

class RegistryChoiceTest {
  @ApplicationScoped
  static class Greeter {
    @Async
    CompletableFuture<String> greet() {
      return completedFuture("hello");
    }

    @Async
    CompletableFuture<String> greet(String name) {
      return completedFuture("hello " + name);
    }
  }

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Other {}

  static class Main {
    @Produces @Singleton final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  }

  static class Qualified {
    static final MeterRegistry REGISTRY = new SimpleMeterRegistry();

    @Produces @Singleton @Other final MeterRegistry registry = REGISTRY;
  }

  static class Proxied {
    static final MeterRegistry REGISTRY = new SimpleMeterRegistry();

    @Produces @ApplicationScoped final MeterRegistry registry = REGISTRY;
  }

  static class Broken {
    @Produces
    MeterRegistry registry() {
      throw new IllegalStateException("no registry today");
    }
  }

  private static WeldContainer startAndCallTwice(Class<?>... beans) {
    WeldContainer container =
        new Weld()
            .disableDiscovery()
            .addExtension(new AsyncExtension())
            .addExtension(new AsyncMicrometerExtension())
            .addBeanClass(Greeter.class)
            .addBeanClasses(beans)
            .initialize();
    assertThat(container.select(Greeter.class).get().greet().join()).isEqualTo("hello");
    assertThat(container.select(Greeter.class).get().greet("Ada").join()).isEqualTo("hello Ada");
    container.select(AsyncMonitor.class).get().awaitIdle();
    return container;
  }

  private static double submitted(MeterRegistry registry) {
    return registry.get("cdi.async.calls.submitted").tag("method", "greet").counter().count();
  }

  @Test
  void theDefaultBeanWinsAndKeepsNoGaugeAfterShutdown() {
    MeterRegistry registry;
    try (WeldContainer container = startAndCallTwice(Main.class, Qualified.class)) {
      registry = container.select(MeterRegistry.class).get();
      assertThat(registry.find("cdi.async.calls.waiting").gauges()).hasSize(1);
    }
    assertThat(submitted(registry)).isEqualTo(2);
    assertThat(registry.getMeters()).noneMatch(Gauge.class::isInstance);
  }

  @Test
  void aQualifiedBeanServesIfItIsTheOnlyOne() {
    startAndCallTwice(Qualified.class).close();

    assertThat(submitted(Qualified.REGISTRY)).isEqualTo(2);
  }

  @Test
  void aRegistryBehindAProxyGetsTheMeters() {
    startAndCallTwice(Proxied.class).close();

    assertThat(submitted(Proxied.REGISTRY)).isEqualTo(2);
  }

  @Test
  void withNoBeanTheGlobalRegistryServes() {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    Metrics.addRegistry(registry);
    try {
      startAndCallTwice().close();
      assertThat(submitted(registry)).isEqualTo(2);
    } finally {
      Metrics.removeRegistry(registry);
    }
  }

  @Test
  void aRegistryThatCannotBeMadeHarmsNoCall() {
    try (WeldContainer container = startAndCallTwice(Broken.class)) {
      AsyncStats stats = container.select(AsyncMonitor.class).get().stats();
      assertThat(stats.total().ended(AsyncOutcome.SUCCEEDED)).isEqualTo(2);
    }
  }
}
