package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.extension.internal.context.CallRequestContext;
import io.github.cdiasync.extension.internal.context.FailureEvents;
import io.github.cdiasync.extension.internal.executors.PoolBeans;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.rest.UnmanagedResources;
import io.github.cdiasync.extension.internal.server.Modules;
import io.github.cdiasync.extension.internal.server.Platform;
import io.github.cdiasync.extension.internal.server.WeldLock;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.internal.transactions.HeldFutures;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.call.FailureObservers;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.DeploymentException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One application's way through the container's start and stop, a method for each step. */
public final class Deployment {
  private final BeanManager beanManager;
  private final Report report = new Report();
  private final Setup setup = new Setup();
  private final Settings settings;
  private final Platform platform;
  private final CallRequestContext requestContext;
  private final Survey survey;
  private final Validation validation;
  private final JmxRegistration jmx;

  private volatile @Nullable Application application;
  private volatile @Nullable RouteTable routes;

  /** Reads the settings, and adds the interceptors. */
  public Deployment(BeforeBeanDiscovery discovery, BeanManager beanManager) {
    ClassLoader loader =
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Deployment.class.getClassLoader());
    beanManager.getEvent().select(Setup.class).fire(setup);
    this.beanManager = beanManager;
    this.settings = Settings.load(loader, setup.settings(), report);
    this.platform = Platform.detect(loader);
    this.requestContext = new CallRequestContext(beanManager);
    this.survey =
        new Survey(beanManager, loader, settings, platform, () -> started(application), report);
    this.validation = new Validation(survey, settings, report);
    this.jmx = new JmxRegistration(settings, platform);
    Interceptors.addTo(discovery);
  }

  /** Takes the events of bean discovery. */
  public Survey survey() {
    return survey;
  }

  public void addBeans(AfterBeanDiscovery discovery) {
    survey.excludeUnusedBeans();
    if (settings.get(Key.REQUEST_CONTEXT)) {
      discovery.addContext(requestContext);
    }
    if (!platform.isStandalone()) {
      Modules.follow(
          discovery,
          survey.inventory.deployedClasses(),
          () -> Validation.confirmExecutors(started(application)),
          this::stop);
    }
    addBean(discovery, Routes.class, () -> () -> invocation -> started(routes).find(invocation));
    addBean(discovery, AsyncMonitor.class, () -> started(application).monitor);
    addBean(
        discovery, RollbackRules.class, () -> started(application).rollbackRules(survey.inventory));
    addBean(discovery, HeldFutures.class, () -> started(application).heldFutures);
    addBean(discovery, UnmanagedResources.class, () -> validation::checkResource);
    survey.callsOnThis.addReentry(discovery);
    survey.transport.addBeans(discovery);
    PoolBeans.add(discovery, beanManager, survey.pools.get(), survey.beans, platform);

    if (validation.cannotWait()) {
      validation
          .earlyFailure(wire(Optional.empty(), FailureObservers.NONE))
          .ifPresent(discovery::addDefinitionError);
    }
  }

  private static <T> void addBean(
      AfterBeanDiscovery discovery, Class<T> type, Supplier<T> instance) {
    discovery
        .<T>addBean()
        .id(type.getName())
        .beanClass(type)
        .types(type, Object.class)
        .scope(ApplicationScoped.class)
        .createWith(creation -> instance.get());
  }

  private static <T> T started(@Nullable T part) {
    if (part == null) {
      throw new IllegalStateException(
          "cdi-async has not started: the container is still validating the deployment, or that"
              + " failed. Make asynchronous calls from an observer of Startup, or later.");
    }
    return part;
  }

  private Application wire(Optional<Transactions> transactions, FailureObservers observers) {
    return new Application(
        beanManager,
        setup,
        settings,
        platform,
        survey.beans,
        survey.pools.get(),
        requestContext,
        transactions,
        observers);
  }

  /** Plans every method, and fails the deployment if anything is wrong. */
  public void start(AfterDeploymentValidation event) {
    Optional<Transactions> transactions = Transactions.find(survey.beans, report);
    Application wired = wire(transactions, new FailureEvents(beanManager, requestContext));
    survey.transport.open(wired.host);
    RouteTable table =
        new RouteTable(
            survey.inventory,
            survey.products,
            wired.planner,
            survey.transport,
            settings.warningPolicy());
    List<MethodPlan> plans = validation.check(wired, table);
    survey.transport.check(report);
    Optional<DeploymentException> failure = validation.failure(wired);
    if (failure.isPresent()) {
      event.addDeploymentProblem(failure.get());
      return;
    }
    report.logWarnings(settings.warningPolicy());
    requestContext.start();
    setup.standIns().started(wired.engine);
    application = wired;
    survey.markValidated();
    routes = table;
    ClientProxies proxies = new ClientProxies(beanManager);
    for (Class<?> type : survey.inventory.deployedClasses()) {
      survey
          .inventory
          .beansOf(type)
          .forEach(bean -> proxies.mend(bean, survey.inventory.asynchronousMethods(type)));
    }
    transactions.ifPresent(Transactions::connect);
    try {
      survey.transport.connect();
    } catch (DeploymentException unreachable) {
      event.addDeploymentProblem(unreachable);
      return;
    }
    StartLog.write(plans);
  }

  /** Registers the MBeans, now that the deployment has succeeded. An EAR may say so repeatedly. */
  public void announce() {
    Application running = application;
    if (running != null) {
      jmx.open(running.engine);
    }
  }

  /** Drains the calls while beans still work. It may be called again. */
  public void stop() {
    Application running = application;
    if (running == null) {
      return;
    }
    Pause pause = WeldLock.releasingPause(beanManager);
    survey.transport.stopTaking(pause);
    if (running.engine.shutDown(settings.get(Key.SHUTDOWN_TIMEOUT), pause)) {
      survey.transport.close(pause);
      jmx.close();
      survey.beans.release();
    }
  }
}
