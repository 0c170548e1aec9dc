package io.github.cdiasync.benchmarks;

import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;

/** Observes the same events of each bean as cdi-async, and does nothing with them. */
public class Onlooker implements Extension {
  void type(@Observes ProcessAnnotatedType<?> event) {}

  void attributes(@Observes ProcessBeanAttributes<?> event) {}

  void target(@Observes ProcessInjectionTarget<?> event) {}

  void observer(@Observes ProcessObserverMethod<?, ?> event) {}

  void bean(@Observes ProcessBean<?> event) {}
}
