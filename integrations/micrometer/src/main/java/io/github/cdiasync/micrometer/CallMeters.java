package io.github.cdiasync.micrometer;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.internal.call.Ending;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Tags;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Passes each call to the meters of its method. The annotations are for Quarkus, which runs no
 * portable extension and makes this class a bean.
 */
final class CallMeters implements AsyncCallListener {
  private final MeterRegistry registry;
  private final Map<Series, MethodMeters> meters = new ConcurrentHashMap<>();

  @Inject
  CallMeters(Instance<MeterRegistry> bean) {
    this(bean.isUnsatisfied() ? global() : bean.get());
  }

  CallMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  static CallMeters connect(BeanManager beanManager, FoundBeans registries, FoundBeans monitors) {
    CallMeters all =
        new CallMeters(
            registries.reference(beanManager, MeterRegistry.class).orElseGet(CallMeters::global));
    monitors.reference(beanManager, AsyncMonitor.class).ifPresent(all::registerAll);
    return all;
  }

  void start(@Observes @Priority(Integer.MAX_VALUE) Startup event, AsyncMonitor monitor) {
    registerAll(monitor);
  }

  private void registerAll(AsyncMonitor monitor) {
    monitor
        .stats()
        .methods()
        .forEach(m -> of(new Series(m.beanClass(), m.method().getName(), m.executorName())));
  }

  private static MeterRegistry global() {
    System.getLogger("io.github.cdiasync.micrometer")
        .log(
            Level.INFO,
            "There is no MeterRegistry bean, so the meters go to Metrics.globalRegistry");
    return Metrics.globalRegistry;
  }

  @Override
  public void submitted(AsyncCall call) {
    of(call).submitted();
  }

  @Override
  public void started(AsyncCall call) {
    of(call).started();
  }

  @Override
  public void retrying(AsyncCall call, int attempt, Throwable failure, Duration delay) {
    of(call).retries.increment();
  }

  @Override
  public void skipped(AsyncCall run) {
    of(run).skipped.increment();
  }

  @Override
  public void ended(AsyncCall call, Ending ending) {
    of(call).ended(ending);
  }

  private MethodMeters of(AsyncCall call) {
    return of(new Series(call.beanClass(), call.method().getName(), call.executorName()));
  }

  private MethodMeters of(Series series) {
    MethodMeters known = meters.get(series);
    return known != null
        ? known
        : meters.computeIfAbsent(series, first -> new MethodMeters(registry, first.tags()));
  }

  @PreDestroy
  void close() {
    meters.values().forEach(MethodMeters::removeGauges);
  }

  /** Overloads share a series. */
  private record Series(Class<?> beanClass, String method, String executor) {
    Tags tags() {
      return Tags.of("class", beanClass.getName(), "method", method, "executor", executor);
    }
  }
}
