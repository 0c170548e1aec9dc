package io.github.cdiasync.extension.internal.bootstrap;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.extension.internal.checks.MethodChecks;
import io.github.cdiasync.extension.internal.checks.Validator;
import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.extension.internal.container.Modules;
import io.github.cdiasync.extension.internal.context.CallRequestContext;
import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.executors.PoolBeans;
import io.github.cdiasync.extension.internal.executors.Pools;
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
import io.github.cdiasync.extension.internal.scan.BeanScanner;
import io.github.cdiasync.extension.internal.scan.Binder;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.extension.internal.support.OwnBean;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.extension.internal.transactions.HeldFutures;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.event.Startup;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.Decorator;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.Interceptor;
import jakarta.enterprise.inject.spi.ObserverMethod;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes one application through its start and stop: scan, model, check, plan, run. The methods
 * stand in the order in which they are called, by {@link ContainerEvents} or by the Quarkus module.
 */
public final class Deployment {
  public final Environment environment;
  public final BeanScanner scanner;
  final CallRequestContext requestContext;

  private final Report report;
  private final DurableModule durable;
  private final JmxRegistration jmx;

  // Each is set once, by the step that makes it.
  private volatile @Nullable AsyncBeans model;
  private volatile @Nullable Pools pools;
  private volatile @Nullable Validator validator;
  private volatile @Nullable AsyncRuntime runtime;
  private volatile @Nullable RouteTable routes;
  private volatile Runnable unhook = () -> {};

  /** Reads the settings. Every step adds the mistakes that it finds to the report. */
  public Deployment(Container container, Setup setup, Report report) {
    this.report = report;
    environment = Environment.detect(container, setup, () -> started(runtime).isolation, report);
    durable = DurableModule.find(environment.loader());
    scanner = new BeanScanner(environment, MethodChecks::isValid, report);
    requestContext = new CallRequestContext(container);
    jmx = new JmxRegistration(environment.settings(), environment.platform());
  }

  // Scan.

  /** Takes each type, before any bean. Returns the bindings to add to it, if there are any. */
  public Optional<Binder> scan(AnnotatedType<?> type) {
    environment.concurrency().note(type);
    return scanner.note(type);
  }

  /** Takes each bean, with the class or member that declares it; null for a synthetic one. */
  public void scan(Bean<?> bean, @Nullable Annotated annotated) {
    scanner.note(bean, annotated);
    boolean wraps = bean instanceof Decorator || bean instanceof Interceptor;
    durable.note(bean, !wraps && annotated instanceof AnnotatedType<?> type ? type : null);
  }

  /** Takes each observer, and tells whether its method is asynchronous. */
  public boolean scan(ObserverMethod<?> observer, @Nullable Method method) {
    return scanner.note(observer, method);
  }

  // Model.

  /** Builds the model, and adds the library's beans. They are created only after the start. */
  public AsyncBeans finishScan(Additions additions) {
    AsyncBeans found = scanner.finish();
    Pools ours = new Pools(environment, () -> started(runtime).engine, () -> executorNames(found));
    model = found;
    pools = ours;
    durable.exclude(environment.enabledBeans()::isUnused);
    addObservers(additions, found);
    addBeans(additions, ours);
    return found;
  }

  private Set<String> executorNames(AsyncBeans found) {
    Stream<Declaration> ofProducts =
        found.others().interceptedProducts().stream()
            .flatMap(type -> scanner.producedBeans().written(type).stream());
    return ExecutorNames.inUse(found, ofProducts, environment.settings());
  }

  private void addObservers(Additions additions, AsyncBeans found) {
    additions.beforeStart(Deployment.class, this::announce);
    additions.afterStop(Deployment.class, this::stop);
    if (environment.platform().isStandalone()) {
      additions.observer(
          Deployment.class,
          Startup.class,
          Set.of(),
          Integer.MAX_VALUE,
          event -> started(runtime).schedules.start());
    } else {
      Runnable confirmExecutors =
          () -> started(validator).missingLateExecutors().failOrLog(WarningPolicy.DEFAULT);
      Modules.follow(additions, found.deployedClasses(), confirmExecutors, this::stop);
    }
  }

  private void addBeans(Additions additions, Pools ours) {
    Routes.Table table = invocation -> started(routes).find(invocation);
    additions.bean(OwnBean.of(Routes.class, () -> () -> table));
    additions.bean(OwnBean.of(AsyncMonitor.class, () -> started(runtime).monitor));
    additions.bean(
        OwnBean.of(
            CurrentCall.class,
            () -> new CurrentCallBean(started(runtime).engine, started(runtime).ids)));
    additions.bean(
        OwnBean.of(Operations.class, () -> started(runtime).admin.get(), AsyncAdmin.class));
    additions.bean(OwnBean.of(RollbackRules.class, () -> started(runtime).rollbackRules));
    additions.bean(OwnBean.of(HeldFutures.class, () -> started(runtime).heldFutures));
    durable.addBeans(additions);
    boolean byClass = environment.container().proxiesBeanClass();
    PoolBeans.add(byClass ? new ProxyableBeans(additions) : additions, environment, ours);
  }

  public Pools pools() {
    return started(pools);
  }

  // Check, and then plan.

  /**
   * Checks before other extensions have added their beans. Returns the failure, if there is one.
   */
  Optional<DeploymentException> checkEarly() {
    Validator early = newValidator(DurableModule.NONE, true);
    early.check(report);
    return early.failure(report, true);
  }

  /** Adds every mistake to the report. It creates no bean and no thread. */
  public Checked check() {
    Optional<Transactions> transactions =
        Transactions.find(environment.platform(), environment.beans(), report);
    Validator checks =
        newValidator(durable, AsyncRuntime.commits(environment, transactions).isPresent());
    validator = checks;
    return new Checked(checks.check(report), transactions);
  }

  /** What the checks have found for the plan. */
  public record Checked(List<ResolvedMethod> methods, Optional<Transactions> transactions) {}

  /**
   * Logs the report's warnings, if it has no error.
   *
   * @throws DeploymentException if it has one
   */
  public void judge() {
    Optional<DeploymentException> failure = started(validator).failure(report, false);
    if (failure.isPresent()) {
      throw failure.get();
    }
    report.logWarnings(environment.settings().warningPolicy());
  }

  /**
   * Calls can be made from now on.
   *
   * @throws DeploymentException if a store cannot be reached
   */
  public void start(Checked checked) {
    plan(checked.methods, checked.transactions);
    checked.transactions.ifPresent(Transactions::connect);
    durable.connect();
    StartLog.write(checked.methods);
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
  private void announce(Object payload) {
    AsyncRuntime running = runtime;
    if (running != null) {
      running.context.capture(environment.platform());
      jmx.open(running.engine, running.admin, running.context);
      running.schedules.endWhen(environment.container().watchStart(payload));
      // Tomcat does not stop Weld if an observer of the start throws, so there they begin last.
      if (!environment.platform().isStandalone()
          || !Reflection.isA(payload.getClass(), "jakarta.servlet.ServletContext")) {
        running.schedules.start();
      }
    }
  }

  /** Drains the calls while beans still work. It may be called again. */
  public void stop() {
    stop(true);
    environment.container().forgetApplication();
  }

  /**
   * An early stop comes while EJBs or data sources still work. If its calls all end in time, more
   * may be made.
   */
  public void stop(boolean last) {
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
