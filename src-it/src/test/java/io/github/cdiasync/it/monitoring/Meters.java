package io.github.cdiasync.it.monitoring;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

@ApplicationScoped
public class Meters {
  private final MeterRegistry registry = new SimpleMeterRegistry();

  @Produces
  @Singleton
  MeterRegistry registry() {
    return registry;
  }

  public double failedPrints() {
    return registry
        .get("cdi.async.calls.ended")
        .tags("method", "print", "outcome", "failed")
        .counter()
        .count();
  }
}
