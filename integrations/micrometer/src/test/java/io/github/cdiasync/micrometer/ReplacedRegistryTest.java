package io.github.cdiasync.micrometer;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.AsyncExtension;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.Specializes;
import jakarta.inject.Singleton;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.Test;

class ReplacedRegistryTest {
  @ApplicationScoped
  static class Greeter {
    @Async
    void greet() {}
  }

  static class Original {
    @Produces
    @Singleton
    MeterRegistry registry() {
      return new SimpleMeterRegistry();
    }
  }

  static class Special extends Original {
    @Override
    @Produces
    @Specializes
    @Singleton
    MeterRegistry registry() {
      return new SimpleMeterRegistry();
    }
  }

  @Test
  void specialisingProducerGetsTheMeters() {
    try (WeldContainer container =
        new Weld()
            .disableDiscovery()
            .addExtension(new AsyncExtension())
            .addExtension(new AsyncMicrometerExtension())
            .addBeanClasses(Greeter.class, Original.class, Special.class)
            .initialize()) {
      MeterRegistry registry = container.select(MeterRegistry.class).get();

      assertThat(registry.find("cdi.async.calls.submitted").counters()).hasSize(1);
    }
  }
}
