package io.github.cdiasync.extension.internal.bootstrap;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.extension.internal.checks.ComponentChecks;
import io.github.cdiasync.extension.internal.checks.MethodChecks;
import io.github.cdiasync.extension.internal.checks.Validator;
import io.github.cdiasync.extension.internal.container.Modules;
import io.github.cdiasync.extension.internal.context.CallRequestContext;
import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.executors.PoolBeans;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.executors.ResourceFields;
import io.github.cdiasync.extension.internal.invoke.RouteTable;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.monitoring.CurrentCallBean;
import io.github.cdiasync.extension.internal.monitoring.JmxRegistration;
import io.github.cdiasync.extension.internal.monitoring.StartLog;
import io.github.cdiasync.extension.internal.plan.Planner;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.resolve.ExecutorNames;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.rest.UnmanagedResources;
import io.github.cdiasync.extension.internal.scan.BeanScanner;
import io.github.cdiasync.extension.internal.selfcalls.WovenBeans;
import io.github.cdiasync.extension.internal.selfcalls.woven.Reentry;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.ApplicationEvents;
import io.github.cdiasync.extension.internal.transactions.HeldFutures;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.extension.internal.web.WebModules;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import jakarta.enterprise.inject.spi.configurator.BeanConfigurator;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes one application through the container's start and stop: scan, model, check, plan, run. The
 * methods stand in the order in which they are called.
 */
public final class Deployment {
  private final Report report = new Report();
  private final Environment environment;
  private final DurableModule durable;
  private final Interceptors interceptors;
  private final BeanScanner scanner;
  private final ComponentChecks componentChecks;
  private final CallRequestContext requestContext;
  private final JmxRegistration jmx;

  // Each is set once, by the step that makes it.
  private volatile @Nullable AsyncBeans model;
  private volatile @Nullable Pools pools;
  private volatile @Nullable Validator validator;
  private volatile @Nullable AsyncRuntime runtime;
  private volatile @Nullable RouteTable routes;
  private volatile Runnable unhook = () -> {};

  /** Reads the settings, and adds the interceptors. */
  public Deployment(BeforeBeanDiscovery discovery, BeanManager beanManager) {
    environment = Environment.detect(beanManager, () -> started(runtime).isolation, report);
    durable = DurableModule.find(environment.loader());
    interceptors = new Interceptors(environment.platform());
    scanner = new BeanScanner(environment, MethodChecks::isValid, report);
    componentChecks = new ComponentChecks(environment, scanner.producedBeans(), report);
    requestContext = new CallRequestContext(environment.container());
    jmx = new JmxRegistration(environment.settings(), environment.platform());
    Interceptors.addTo(discovery);
  }

  // Scan.

  public void scan(ProcessAnnotatedType<?> event) {
    if (!interceptors.process(event)) {
      environment.concurrency().note(event.getAnnotatedType());
      scanner.process(event);
    }
  }

  public void scan(ProcessInjectionTarget<?> event) {
    scanner.process(event);
    if (environment.platform().isStandalone()) {
      ResourceFields.fill(event, () -> started(pools), scanner::noteInjectedExecutor);
    }
    List<Method> methods = scanner.asynchronousMethods(event.getAnnotatedType().getJavaClass());
    WovenBeans.link(event, methods, environment.beanManager(), report);
    componentChecks.check(event);
  }

  public void scan(ProcessBeanAttributes<?> event) {
    interceptors.vetoIfIdle(event);
    scanner.process(event);
  }

  public void scan(ProcessBean<?> event) {
    scanner.process(event);
    durable.note(event);
  }

  public void scan(ProcessObserverMethod<?, ?> event) {
    scanner.process(event);
  }

  // Model.

  /** Builds the model, and adds the library's beans. They are created only after the start. */
  public void finishScan(AfterBeanDiscovery discovery) {
    AsyncBeans found = scanner.finish();
    Pools ours = new Pools(environment, () -> started(runtime).engine, () -> executorNames(found));
    model = found;
    pools = ours;
    durable.exclude(environment.enabledBeans()::isUnused);
    addObservers(discovery, found);
    addBeans(discovery, ours);
    if (Validator.mustReportEarly(found)) {
      Validator early = newValidator(DurableModule.NONE, true);
      early.check(report);
      early.failure(report, true).ifPresent(discovery::addDefinitionError);
    }
  }

  private Set<String> executorNames(AsyncBeans found) {
    Stream<Declaration> ofProducts =
        found.others().interceptedProducts().stream()
            .flatMap(type -> scanner.producedBeans().written(type).stream());
    return ExecutorNames.inUse(found, ofProducts, environment.settings());
  }

  private void addObservers(AfterBeanDiscovery discovery, AsyncBeans found) {
    ApplicationEvents.beforeStart(discovery, Deployment.class, event -> announce());
    ApplicationEvents.afterStop(discovery, Deployment.class, this::stop);
    if (!environment.platform().isStandalone()) {
      Runnable confirmExecutors =
          () -> started(validator).missingLateExecutors().failOrLog(WarningPolicy.DEFAULT);
      Modules.follow(discovery, found.deployedClasses(), confirmExecutors, this::stop);
    }
  }

  private void addBeans(AfterBeanDiscovery discovery, Pools ours) {
    if (environment.settings().get(Key.REQUEST_CONTEXT)) {
      discovery.addContext(requestContext);
    }
    addBean(discovery, Routes.class, () -> () -> invocation -> started(routes).find(invocation));
    addBean(discovery, AsyncMonitor.class, () -> started(runtime).monitor);
    addBean(
        discovery,
        CurrentCall.class,
        () -> new CurrentCallBean(started(runtime).engine, started(runtime).ids));
    addBean(discovery, Operations.class, () -> started(runtime).admin.get())
        .addType(AsyncAdmin.class);
    addBean(discovery, RollbackRules.class, () -> started(runtime).rollbackRules);
    addBean(discovery, HeldFutures.class, () -> started(runtime).heldFutures);
    addBean(discovery, UnmanagedResources.class, () -> componentChecks);
    addBean(discovery, Reentry.class, Reentry::new);
    if (started(model).anySessionBean().isPresent()) {
      addBean(discovery, WebModules.class, () -> new WebModules(() -> stop(false)));
    }
    durable.addBeans(discovery);
    PoolBeans.add(discovery, environment, ours);
  }

  private static <T> BeanConfigurator<T> addBean(
      AfterBeanDiscovery discovery, Class<T> type, Supplier<T> instance) {
    return discovery
        .<T>addBean()
        .id(type.getName())
        .beanClass(type)
        .types(type, Object.class)
        .scope(ApplicationScoped.class)
        .createWith(creation -> instance.get());
  }

  // Check, and then plan.

  /** Fails the deployment if anything is wrong. Otherwise calls can be made from now on. */
  public void start(AfterDeploymentValidation event) {
    Optional<Transactions> transactions =
        Transactions.find(environment.platform(), environment.beans(), report);
    Validator checks =
        newValidator(durable, AsyncRuntime.commits(environment, transactions).isPresent());
    validator = checks;
    List<ResolvedMethod> methods = checks.check(report);
    Optional<DeploymentException> failure = checks.failure(report, false);
    if (failure.isPresent()) {
      event.addDeploymentProblem(failure.get());
      return;
    }
    report.logWarnings(environment.settings().warningPolicy());
    plan(methods, transactions);
    transactions.ifPresent(Transactions::connect);
    try {
      durable.connect();
      StartLog.write(methods);
    } catch (DeploymentException unreachable) {
      event.addDeploymentProblem(unreachable);
    }
  }

  private Validator newValidator(DurableModule module, boolean hasTransactions) {
    return new Validator(
        environment,
        started(model),
        scanner.producedBeans(),
        started(pools),
        module,
        hasTransactions);
  }

  private void plan(List<ResolvedMethod> methods, Optional<Transactions> transactions) {
    AsyncBeans found = started(model);
    AsyncRuntime wired =
        new AsyncRuntime(environment, found, started(pools), requestContext, transactions, durable);
    durable.open(wired.host);
    Planner planner = wired.planner(started(pools), durable);
    RouteTable table = new RouteTable(environment, found, methods, started(validator), planner);
    requestContext.start();
    environment.setup().standIns().started(wired.engine);
    runtime = wired;
    routes = table;
    found
        .anySessionBean()
        .ifPresent(type -> unhook = environment.platform().beforeEjbsStop(type, () -> stop(false)));
    for (AsyncClass each : found.deployed()) {
      for (Bean<?> bean : each.ejb() ? List.<Bean<?>>of() : each.beans()) {
        environment.container().keepAsynchronous(bean, each.asynchronousMethods());
      }
    }
  }

  // Run.

  /** The deployment has succeeded. An EAR may say so repeatedly. */
  private void announce() {
    AsyncRuntime running = runtime;
    if (running != null) {
      running.context.capture(environment.platform());
      jmx.open(running.engine, running.admin, running.context);
      running.schedules.start();
    }
  }

  /** Drains the calls while beans still work. It may be called again. */
  public void stop() {
    stop(true);
  }

  /** An early stop comes while EJBs still work. If its calls all end in time, more may be made. */
  private void stop(boolean last) {
    AsyncRuntime running = runtime;
    if (running == null) {
      return;
    }
    Pause pause = environment.container().pauseDuringShutdown();
    running.schedules.stop();
    durable.stopTaking(pause);
    Duration timeout = environment.settings().get(Key.SHUTDOWN_TIMEOUT);
    if (last
        ? running.engine.shutDown(timeout, pause)
        : running.engine.drainOrShutDown(timeout, pause)) {
      durable.close(pause);
      jmx.close();
      unhook.run();
      environment.beans().release();
    }
  }

  private static <T> T started(@Nullable T part) {
    if (part == null) {
      throw new IllegalStateException(
          "cdi-async has not started: the container is still validating the deployment, or that"
              + " failed. Make asynchronous calls from an observer of Startup, or later.");
    }
    return part;
  }
}
