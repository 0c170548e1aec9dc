package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.concurrency.Concurrency;
import io.github.cdiasync.extension.internal.context.CallRequestContext;
import io.github.cdiasync.extension.internal.context.FailureEvents;
import io.github.cdiasync.extension.internal.discovery.DeclarationFinder;
import io.github.cdiasync.extension.internal.discovery.MarkReader;
import io.github.cdiasync.extension.internal.executors.PoolBeans;
import io.github.cdiasync.extension.internal.executors.PoolChecks;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.executors.ResourceFields;
import io.github.cdiasync.extension.internal.jmx.JmxView;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.selfcalls.CallsOnThis;
import io.github.cdiasync.extension.internal.selfcalls.ServletComponents;
import io.github.cdiasync.extension.internal.server.Modules;
import io.github.cdiasync.extension.internal.server.Platform;
import io.github.cdiasync.extension.internal.server.WeldLock;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Placeholders;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.internal.spi.Transport;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.extension.internal.transactions.HeldFutures;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.engine.FailureObservers;
import io.github.cdiasync.internal.engine.MethodPlan;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import jakarta.enterprise.inject.spi.ProcessSessionBean;
import jakarta.enterprise.inject.spi.ProcessSyntheticObserverMethod;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One application's way through the container's start and stop, a method for each step. */
public final class Deployment {
  private static final List<String> SERVER_PACKAGES =
      List.of("org.glassfish.", "fish.payara.", "org.jboss.as.", "org.wildfly.");

  private final BeanManager beanManager;
  private final Report report = new Report();
  private final Setup setup = new Setup();
  private final InjectionPoints injectionPoints = new InjectionPoints();
  private final Settings settings;
  private final Platform platform;
  private final Concurrency concurrency;
  private final Binder binder;
  private final Transport transport;
  private final CallsOnThis callsOnThis;
  private final ServletComponents servletComponents;
  private final BeanCatalog beans;
  private final CallRequestContext requestContext;
  private final Lazy<Pools> pools = new Lazy<>("the pools", this::findPools);

  private volatile @Nullable Application application;
  private volatile @Nullable RouteTable routes;
  private Optional<JmxView> jmx = Optional.empty();
  private boolean announced;

  /** Reads the settings, and adds the interceptors. */
  public Deployment(BeforeBeanDiscovery discovery, BeanManager beanManager) {
    ClassLoader loader =
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Deployment.class.getClassLoader());
    beanManager.getEvent().select(Setup.class).fire(setup);
    this.beanManager = beanManager;
    this.settings = Settings.load(loader, setup.settings(), report);
    this.platform = Platform.detect(loader);
    this.concurrency =
        Concurrency.detect(platform, loader, () -> started(application).isolation, report);
    this.transport = Transport.find(loader);
    this.beans = new BeanCatalog(beanManager);
    this.requestContext = new CallRequestContext(beanManager);
    this.binder =
        new Binder(
            new DeclarationFinder(
                new MarkReader(
                    beanManager,
                    AnnotationNames.read(settings, loader, report),
                    settings.get(Key.EJB_ASYNCHRONOUS),
                    platform.isStandalone())));
    this.callsOnThis = new CallsOnThis(beanManager, binder::asynchronousMethods);
    this.servletComponents = new ServletComponents(beanManager, binder::marked);
    if (usesJmx()) {
      JmxView.warmUp(platform);
    }
    Interceptors.addTo(discovery);
  }

  public void process(ProcessAnnotatedType<?> event) {
    if (Interceptors.include(event.getAnnotatedType().getJavaClass())) {
      Interceptors.vetoIfScanned(event);
    } else {
      concurrency.note(event.getAnnotatedType());
      binder.process(event);
    }
  }

  /** Keeps the container's own error about a final method from pre-empting the report. */
  public void process(ProcessBeanAttributes<?> event) {
    if (event.getAnnotated() instanceof AnnotatedType<?> type
        && binder.hasFinalMember(type.getJavaClass())) {
      event.ignoreFinalMethods();
    }
  }

  public void process(ProcessInjectionTarget<?> event) {
    if (platform.isStandalone()) {
      ResourceFields.fill(event, pools);
    }
    callsOnThis.link(event);
    if (application == null) {
      servletComponents.check(event.getAnnotatedType(), report);
    } else { // WildFly shows a component that is not a bean only after the validation.
      Report late = new Report();
      servletComponents.check(event.getAnnotatedType(), late);
      late.failure(settings.get(Key.STRICT))
          .ifPresentOrElse(
              text -> event.addDefinitionError(new DeploymentException(text)), late::logWarnings);
    }
  }

  public void process(ProcessObserverMethod<?, ?> event) {
    AnnotatedMethod<?> method =
        event instanceof ProcessSyntheticObserverMethod ? null : event.getAnnotatedMethod();
    if (method != null
        && binder
            .asynchronousMethods(event.getObserverMethod().getBeanClass())
            .contains(method.getJavaMember())) {
      OwnEvents.mend(event, beanManager);
    }
  }

  public void note(ProcessBean<?> event) {
    Bean<?> bean = event.getBean();
    transport.note(event);
    if (event instanceof jakarta.enterprise.inject.spi.ProcessSyntheticBean<?> synthetic) {
      if (!isNotTheApplications(synthetic)) {
        beans.note(bean, null);
      }
      return;
    }
    beans.note(bean, event.getAnnotated());
    bean.getInjectionPoints().forEach(injectionPoints::note);
    if (event.getAnnotated() instanceof AnnotatedType) {
      binder.noteBean(bean, event instanceof ProcessSessionBean);
    } else if (event.getAnnotated() != null) {
      injectionPoints.noteProducer(bean, event.getAnnotated().getBaseType());
    }
  }

  /** Our own pools, and an EE 11 server's default executors, have their own turn in the search. */
  private static boolean isNotTheApplications(
      jakarta.enterprise.inject.spi.ProcessSyntheticBean<?> event) {
    String source = event.getSource() == null ? "" : event.getSource().getClass().getName();
    return event.getBean().getBeanClass() == PoolBeans.class
        || (SERVER_PACKAGES.stream().anyMatch(source::startsWith)
            && event.getBean().getQualifiers().contains(Default.Literal.INSTANCE));
  }

  public void note(InjectionPoint point) {
    injectionPoints.note(point);
  }

  private Pools findPools() {
    Report repeatedLater = new Report();
    Set<String> namesInUse = new HashSet<>(injectionPoints.executorNames());
    namesInUse.add(settings.get(Key.DEFAULT_EXECUTOR));
    binder
        .executorNames()
        .distinct()
        .flatMap(name -> Placeholders.fill(name, settings, Subject.of(""), repeatedLater).stream())
        .forEach(namesInUse::add);
    return new Pools(
        settings, platform, concurrency, () -> started(application).engine, namesInUse);
  }

  public void addBeans(AfterBeanDiscovery discovery) {
    if (settings.get(Key.REQUEST_CONTEXT)) {
      discovery.addContext(requestContext);
    }
    if (!platform.isStandalone()) {
      Modules.follow(discovery, binder.deployedClasses(), this::confirmExecutors, this::stop);
    }
    addBean(discovery, Routes.class, () -> () -> invocation -> started(routes).find(invocation));
    addBean(discovery, AsyncMonitor.class, () -> started(application).monitor);
    addBean(discovery, RollbackRules.class, () -> started(application).rollbackRules(binder));
    addBean(discovery, HeldFutures.class, () -> started(application).heldFutures);
    callsOnThis.addReentry(discovery);
    transport.addBeans(discovery);
    PoolBeans.add(discovery, pools.get(), beans, platform);

    // The container would refuse a final class before our turn to report comes.
    if (binder.deployedClasses().stream()
        .anyMatch(
            type -> Modifier.isFinal(type.getModifiers()) && !binder.rejected(type).isEmpty())) {
      reportEarly().ifPresent(text -> discovery.addDefinitionError(new DeploymentException(text)));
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

  /** No bean can be created yet, and those that other extensions add are not known. */
  private Optional<String> reportEarly() {
    Application partial = wire(Optional.empty(), FailureObservers.NONE);
    check(partial, new RouteTable(binder, partial.planner, Transport.NONE));
    report.remove(Code.NO_TRANSACTIONS);
    return report
        .failure(settings.get(Key.STRICT))
        .map(
            text ->
                report.has(Code.UNKNOWN_EXECUTOR)
                    ? text
                        + "\nA final class forced this report before other extensions' executors were known."
                    : text);
  }

  private Application wire(Optional<Transactions> transactions, FailureObservers observers) {
    return new Application(
        beanManager,
        setup,
        settings,
        platform,
        beans,
        pools.get(),
        requestContext,
        transactions,
        observers);
  }

  /** Plans every method, and fails the deployment if anything is wrong. */
  public void start(AfterDeploymentValidation validation) {
    Optional<Transactions> transactions = Transactions.find(beans);
    Application wired = wire(transactions, new FailureEvents(beanManager, requestContext));
    transport.open(wired.host);
    RouteTable table = new RouteTable(binder, wired.planner, transport);
    List<MethodPlan> plans = check(wired, table);
    transport.check(report);
    Optional<String> failure = report.failure(settings.get(Key.STRICT));
    if (failure.isPresent()) {
      validation.addDeploymentProblem(new DeploymentException(withLateNames(wired)));
      return;
    }
    report.logWarnings();
    requestContext.start();
    setup.standIns().started(wired.engine);
    application = wired;
    routes = table;
    ClientProxies proxies = new ClientProxies(beanManager);
    for (Class<?> type : binder.deployedClasses()) {
      binder.beansOf(type).forEach(bean -> proxies.mend(bean, binder.asynchronousMethods(type)));
    }
    transactions.ifPresent(Transactions::connect);
    try {
      transport.connect();
    } catch (DeploymentException unreachable) {
      validation.addDeploymentProblem(unreachable);
      return;
    }
    StartLog.write(plans);
  }

  /** A deployment that fails now never starts, so this is the last chance to name them. */
  private String withLateNames(Application wired) {
    Report unbound = new Report();
    wired.executors.settleLateNames(unbound);
    report.addAll(unbound);
    return report.failure(settings.get(Key.STRICT)).orElseThrow()
        + (unbound.has(Code.UNKNOWN_EXECUTOR)
            ? "\nThis server has not yet bound the executors that the application itself defines."
                + " Ignore "
                + Code.UNKNOWN_EXECUTOR
                + " for those."
            : "");
  }

  /** Fails the application's start if an executor that had to wait for it is not there. */
  private void confirmExecutors() {
    Report unbound = new Report();
    started(application).executors.settleLateNames(unbound);
    Optional<String> failure = unbound.failure(false);
    if (failure.isPresent()) {
      throw new DeploymentException(failure.get());
    }
  }

  private List<MethodPlan> check(Application wired, RouteTable table) {
    List<MethodPlan> plans = new ArrayList<>();
    binder.deployedClasses().forEach(type -> plans.addAll(table.add(type, report)));
    callsOnThis.check(binder.deployedClasses(), report);
    for (Class<?> product : injectionPoints.products()) {
      Products.written(product, report).forEach(declared -> wired.planner.check(declared, report));
    }
    Products.checkIntercepted(injectionPoints, binder.deployedClasses(), report);
    wired.planner.checkDefault(report);
    Set<String> used = new HashSet<>(wired.executors.usedPools());
    used.addAll(injectionPoints.executorNames());
    new PoolChecks(settings, pools.get(), beans, wired.planner.limitedExecutors())
        .check(used, wired.planner.wantedNames(), report);
    concurrency.check();
    settings.reportUnknownKeys();
    return plans;
  }

  private boolean usesJmx() {
    return settings.get(Key.JMX) && OptionalApi.JMX.isPresent();
  }

  /** Registers the MBeans, now that the deployment has succeeded. An EAR may say so repeatedly. */
  public synchronized void announce() {
    Application running = application;
    if (running != null && !announced && usesJmx()) {
      announced = true;
      jmx = JmxView.open(running.engine, platform.isStandalone());
    }
  }

  private synchronized void withdraw() {
    if (jmx.isPresent()) {
      jmx.get().close();
    }
  }

  /** Drains the calls while beans still work. Only the first call does anything. */
  public void stop() {
    Application running = application;
    if (running == null) {
      return;
    }
    Pause pause = WeldLock.releasingPause(beanManager);
    transport.stopTaking(pause);
    if (running.engine.shutDown(settings.get(Key.SHUTDOWN_TIMEOUT), pause)) {
      transport.close(pause);
      withdraw();
      beans.release();
    }
  }
}
