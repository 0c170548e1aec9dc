package io.github.cdiasync.opentelemetry;

import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncTaskDecorator;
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
 * Gives each asynchronous call a span and publishes metrics, through the application's {@code
 * OpenTelemetry} bean, or the global instance if it has none. The container finds this extension by
 * itself; add it by hand only where bean discovery is off.
 */
public class AsyncOpenTelemetryExtension implements Extension {
  private static final String API = "io.opentelemetry.api.OpenTelemetry";

  private final FoundBeans sources = new FoundBeans(API);
  private final FoundBeans plugIns =
      new FoundBeans("io.github.cdiasync.opentelemetry.CallTelemetry");

  /** Makes an extension for one container. */
  public AsyncOpenTelemetryExtension() {}

  /** Last, to see the types that other extensions leave. */
  void note(@Observes @Priority(Integer.MAX_VALUE) ProcessBeanAttributes<?> event) {
    sources.note(event);
  }

  void note(@Observes ProcessBean<?> event) {
    sources.note(event);
    plugIns.note(event);
  }

  void addPlugIn(@Observes AfterBeanDiscovery discovery, BeanManager beanManager) {
    try {
      Class.forName(API, false, AsyncOpenTelemetryExtension.class.getClassLoader());
    } catch (ClassNotFoundException missing) {
      System.getLogger("io.github.cdiasync.opentelemetry")
          .log(
              Level.WARNING,
              "OpenTelemetry is missing, so asynchronous calls have no spans. Add opentelemetry-api,"
                  + " turn on the server's Telemetry, or remove cdi-async-opentelemetry.");
      return;
    }
    discovery
        .<CallTelemetry>addBean()
        .beanClass(CallTelemetry.class)
        .types(CallTelemetry.class, AsyncCallListener.class, AsyncTaskDecorator.class, Object.class)
        .scope(Singleton.class)
        .createWith(creation -> new CallTelemetry(Instruments.source(beanManager, sources)));
  }

  /** A server picks the application's SDK by the thread, and the first call may come from any. */
  void start(@Observes @Priority(Integer.MAX_VALUE) Startup event, BeanManager beanManager) {
    plugIns.reference(beanManager, AsyncCallListener.class);
  }
}
