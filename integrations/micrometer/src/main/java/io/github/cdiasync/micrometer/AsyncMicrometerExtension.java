package io.github.cdiasync.micrometer;

import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncMonitor;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.inject.Singleton;
import java.lang.System.Logger.Level;

/**
 * Publishes the statistics of asynchronous calls to the application's {@code MeterRegistry} bean,
 * or to Micrometer's global registry if it has none. The container finds this extension by itself;
 * add it by hand only where bean discovery is off.
 */
public class AsyncMicrometerExtension implements Extension {
  private static final String REGISTRY = "io.micrometer.core.instrument.MeterRegistry";
  private static final System.Logger LOG = System.getLogger("io.github.cdiasync.micrometer");

  private final FoundBeans registries = new FoundBeans(REGISTRY);
  private final FoundBeans monitors = new FoundBeans(AsyncMonitor.class.getName());
  private final FoundBeans listeners = new FoundBeans("io.github.cdiasync.micrometer.CallMeters");

  /** Makes an extension for one container. */
  public AsyncMicrometerExtension() {}

  /** Last, to see the types that other extensions leave. */
  void note(@Observes @Priority(Integer.MAX_VALUE) ProcessBeanAttributes<?> event) {
    registries.note(event);
  }

  void note(@Observes ProcessBean<?> event) {
    registries.note(event);
    monitors.note(event);
    listeners.note(event);
  }

  void addListener(@Observes AfterBeanDiscovery discovery, BeanManager beanManager) {
    try {
      Class.forName(REGISTRY, false, AsyncMicrometerExtension.class.getClassLoader());
    } catch (ClassNotFoundException missing) {
      LOG.log(
          Level.WARNING,
          "Micrometer is missing, so asynchronous calls have no meters. Add micrometer-core, turn on"
              + " the server's Micrometer subsystem, or remove cdi-async-micrometer.");
      return;
    }
    discovery
        .<CallMeters>addBean()
        .beanClass(CallMeters.class)
        .types(CallMeters.class, AsyncCallListener.class, Object.class)
        .scope(Singleton.class)
        .createWith(creation -> CallMeters.connect(beanManager, registries, monitors))
        .destroyWith((meters, creation) -> meters.close());
  }

  /** Makes the series exist before the first call. Last, so the application's filters apply. */
  void start(@Observes @Priority(Integer.MAX_VALUE) Startup event, BeanManager beanManager) {
    try {
      listeners.reference(beanManager, AsyncCallListener.class);
    } catch (RuntimeException | LinkageError broken) {
      LOG.log(Level.WARNING, "The meters of asynchronous calls cannot be registered", broken);
    }
  }
}
