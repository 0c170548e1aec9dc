package io.github.cdiasync.durable.internal.store;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.delivery.Codec;
import io.github.cdiasync.durable.internal.delivery.DeliverySettings;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.delivery.Invoker;
import io.github.cdiasync.durable.internal.delivery.RunningCall;
import io.github.cdiasync.durable.internal.methods.DurableChecks;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.methods.DurableMethods;
import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.interceptor.Routes.Route;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessManagedBean;
import java.util.ServiceConfigurationError;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes the durable methods and their store through the container's start and stop. An application
 * with no durable method needs neither the store nor JSON-B, so they are not touched then.
 */
final class DurableDeployment implements DurableModule {
  private final Store store;
  private final DurableMethods methods;
  private final DurableChecks checks;
  private final RunningCall running = new RunningCall();

  // Each is set once, by the step that makes it.
  private volatile @Nullable DeliverySettings settings;
  private volatile @Nullable Codec codec;
  private volatile @Nullable Sender sender;
  private volatile boolean usesStore;
  private volatile boolean standalone;
  private volatile boolean missesStartupOfWars; // See StartupObservers.

  DurableDeployment(Store store) {
    this.store = store;
    this.methods = new DurableMethods(store.annotation());
    this.checks = new DurableChecks(methods);
  }

  @Override
  public void note(ProcessBean<?> event) {
    store.note(event.getBean());
    if (event instanceof ProcessManagedBean<?> managed) {
      methods.note(event.getBean(), managed.getAnnotatedBeanClass());
    }
  }

  @Override
  public void exclude(Predicate<Bean<?>> unused) {
    methods.exclude(unused);
  }

  @Override
  public void addBeans(AfterBeanDiscovery discovery) {
    store.addBeans(discovery, running);
    if (!methods.beanClasses().isEmpty()) {
      StartupObservers observers = new StartupObservers(discovery, this::start);
      observers.afterAll(methods.beanClasses());
      observers.after(store.getClass(), () -> missesStartupOfWars);
    }
  }

  @Override
  public boolean carries(Declaration declared) {
    return methods.isDurable(declared);
  }

  @Override
  public void check(ResolvedMethod method, Report report) {
    checks.check(method.declared(), report);
  }

  @Override
  public void check(Environment environment, Report report) {
    DeliverySettings configured = store.configure(environment);
    settings = configured;
    standalone = environment.platform().isStandalone();
    missesStartupOfWars = environment.platform().bindsModuleByModule(); // Needs this thread.
    if (methods.beanClasses().isEmpty()) {
      return;
    }
    try {
      codec = Codec.create(configured);
    } catch (RuntimeException | LinkageError | ServiceConfigurationError missing) {
      report.add(
          Code.NO_BROKER,
          Subject.of("JSON for @Durable methods"),
          "JSON-B cannot be used (" + missing + ")",
          "Add an implementation, such as Yasson");
    }
    checks.checkAll(codec != null, environment.settings().get(Key.REQUEST_CONTEXT), report);
    usesStore = store.check(report);
  }

  @Override
  public void open(Host host) {
    Codec json = codec;
    if (json != null) {
      Invoker invoker = new Invoker(host, running);
      if (usesStore) {
        store.open(
            host, new DurableDelivery(host, requireNonNull(settings), methods, json, invoker));
      }
      sender = new Sender(host, usesStore ? store : null, json, invoker);
    }
  }

  @Override
  public Route route(ResolvedMethod resolved, MethodPlan plan) {
    DurableMethod method = methods.add(resolved, plan, requireNonNull(settings).maxAttempts());
    return invocation -> {
      requireNonNull(sender).send(method, invocation);
      return null;
    };
  }

  @Override
  public void connect() {
    if (usesStore && standalone) {
      store.connect(methods.all());
    }
  }

  /** A server may bind the application's JNDI names only as it starts, so it connects only now. */
  private void start() {
    if (usesStore && sender != null) {
      if (!standalone) {
        store.connect(methods.all());
      }
      store.start();
    }
  }

  @Override
  public void stopTaking(Pause pause) {
    if (usesStore) {
      store.stopTaking(pause);
    }
  }

  @Override
  public void close(Pause pause) {
    Sender open = sender;
    if (open != null) {
      open.invoker().close();
      if (usesStore) {
        store.close(pause);
      }
      open.codec().arguments().close();
    }
  }
}
