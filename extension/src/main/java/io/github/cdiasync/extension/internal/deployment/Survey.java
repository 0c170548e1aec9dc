package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.beans.EnabledBeans;
import io.github.cdiasync.extension.internal.checks.EndlessObservers;
import io.github.cdiasync.extension.internal.checks.InertAnnotations;
import io.github.cdiasync.extension.internal.checks.SpringLeftovers;
import io.github.cdiasync.extension.internal.concurrency.Concurrency;
import io.github.cdiasync.extension.internal.discovery.Bindings;
import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.DeclarationFinder;
import io.github.cdiasync.extension.internal.discovery.MarkReader;
import io.github.cdiasync.extension.internal.executors.PoolBeans;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.executors.ResourceFields;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.selfcalls.CallsOnThis;
import io.github.cdiasync.extension.internal.selfcalls.DelegateCalls;
import io.github.cdiasync.extension.internal.selfcalls.ServletComponents;
import io.github.cdiasync.extension.internal.server.Platform;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Transport;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.internal.runtime.Engine;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.AnnotatedMember;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Decorator;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.ObserverMethod;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import jakarta.enterprise.inject.spi.ProcessSessionBean;
import jakarta.enterprise.inject.spi.ProcessSyntheticBean;
import jakarta.enterprise.inject.spi.ProcessSyntheticObserverMethod;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes in the types and beans that the container discovers, a method for each event. */
public final class Survey {
  private static final List<String> SERVER_PACKAGES =
      List.of("org.glassfish.", "fish.payara.", "org.jboss.as.", "org.wildfly.");

  final Inventory inventory = new Inventory();
  final BeanCatalog beans;
  final Products products;
  final InjectionPoints injectionPoints = new InjectionPoints();
  final CallsOnThis callsOnThis;
  final Concurrency concurrency;
  final Transport transport;

  /** First needed when every type is known. */
  final Lazy<Pools> pools = new Lazy<>("the pools", this::findPools);

  private final BeanManager beanManager;
  private final Settings settings;
  private final Platform platform;
  private final Supplier<Engine> engine;
  private final Report report;
  private final EnabledBeans enabled;
  private final Binder binder;
  private final InertAnnotations inertAnnotations;
  private final ProducedObjects producedObjects;
  private final DelegateCalls delegateCalls;
  private final ServletComponents servletComponents;
  private final Interceptors interceptors;

  private volatile boolean validated;

  Survey(
      BeanManager beanManager,
      ClassLoader loader,
      Settings settings,
      Platform platform,
      Supplier<Application> application,
      Report report) {
    this.beanManager = beanManager;
    this.settings = settings;
    this.platform = platform;
    this.engine = () -> application.get().engine;
    this.report = report;
    this.concurrency =
        Concurrency.detect(platform, loader, () -> application.get().isolation, report);
    this.transport = Transport.find(loader);
    this.enabled = new EnabledBeans(beanManager);
    this.beans = new BeanCatalog(beanManager, enabled, report);
    Bindings bindings = new Bindings(beanManager);
    this.inertAnnotations = new InertAnnotations(platform.isStandalone());
    this.binder =
        new Binder(
            new DeclarationFinder(
                new MarkReader(
                    beanManager,
                    AnnotationNames.read(settings, loader, report),
                    settings.get(Key.EJB_ASYNCHRONOUS),
                    platform.isStandalone()),
                bindings),
            inventory,
            inertAnnotations);
    this.products = new Products(beanManager, binder, bindings);
    this.producedObjects = new ProducedObjects(products);
    this.delegateCalls = new DelegateCalls(beanManager);
    this.callsOnThis = new CallsOnThis(beanManager, inventory::asynchronousMethods);
    this.servletComponents = new ServletComponents(beanManager, binder::marked);
    this.interceptors = new Interceptors(platform);
  }

  /** Every class and producer is known, so it is clear which beans others replace. */
  void excludeUnusedBeans() {
    enabled.endDiscovery();
    inventory.exclude(enabled::isUnused);
    transport.exclude(enabled::isUnused);
  }

  /** Reports the methods that look asynchronous, and that some or all calls find synchronous. */
  void checkSynchronousCalls(Report into) {
    List<Class<?>> classes = inventory.deployedClasses();
    inertAnnotations.check(enabled::isUnused, inventory::marked, into);
    producedObjects.check(classes, into);
    for (Class<?> type : classes) {
      for (Bean<?> bean : inventory.beansOf(type)) {
        delegateCalls.check(
            bean, inventory.hierarchyOf(type), inventory.asynchronousMethods(type), into);
      }
    }
  }

  /** The marked methods of a concrete class that bean discovery passed over. */
  List<Declaration> undiscoveredMethods(Class<?> type) {
    boolean passedOver =
        !type.isInterface()
            && !type.isSynthetic()
            && inventory.marked(type).isEmpty()
            && binder.mayHaveMarks(type);
    return passedOver ? products.unbound(type).toList() : List.of();
  }

  /** Says that the report is out, so that a later finding needs one of its own. */
  void markValidated() {
    validated = true;
  }

  public void process(ProcessAnnotatedType<?> event) {
    if (Interceptors.include(event.getAnnotatedType().getJavaClass())) {
      Interceptors.vetoIfScanned(event);
    } else if (event.getAnnotatedType().getJavaClass() == MissingExtension.class) {
      event.veto();
    } else {
      interceptors.note(event.getAnnotatedType());
      concurrency.note(event.getAnnotatedType());
      binder.process(event);
    }
  }

  public void process(ProcessBeanAttributes<?> event) {
    enabled.note(event);
    interceptors.vetoIfIdle(event);
    // Keeps the container's own error about a final method from pre-empting the report.
    if (event.getAnnotated() instanceof AnnotatedType<?> type
        && inventory.hasFinalMember(type.getJavaClass())) {
      event.ignoreFinalMethods();
    }
  }

  public void process(ProcessInjectionTarget<?> event) {
    if (platform.isStandalone()) {
      ResourceFields.fill(event, pools, injectionPoints::notePool);
    }
    callsOnThis.link(event);
    if (!validated) {
      servletComponents.check(event.getAnnotatedType(), report);
    } else { // WildFly shows a component that is not a bean only after the validation.
      Report late = new Report();
      servletComponents.check(event.getAnnotatedType(), late);
      WarningPolicy policy = settings.warningPolicy();
      late.failure(policy)
          .ifPresentOrElse(
              text -> event.addDefinitionError(new DeploymentException(text)),
              () -> late.logWarnings(policy));
    }
  }

  public void process(ProcessObserverMethod<?, ?> event) {
    enabled.note(event.getObserverMethod());
    AnnotatedMethod<?> method =
        event instanceof ProcessSyntheticObserverMethod ? null : event.getAnnotatedMethod();
    if (method != null
        && inventory
            .asynchronousMethods(event.getObserverMethod().getBeanClass())
            .contains(method.getJavaMember())) {
      ObserverMethod<?> observer = event.getObserverMethod();
      inventory.marked(observer.getBeanClass()).stream()
          .filter(declared -> declared.method().equals(method.getJavaMember()))
          .forEach(
              declared ->
                  EndlessObservers.check(
                      observer, declared, settings.get(Key.REQUEST_CONTEXT), report));
      OwnEvents.mend(event, beanManager);
    }
  }

  public void note(ProcessBean<?> event) {
    Bean<?> bean = event.getBean();
    enabled.note(event);
    transport.note(event);
    if (event instanceof ProcessSyntheticBean<?> synthetic) {
      if (!isNotTheApplications(synthetic)) {
        beans.note(bean, null);
      }
      return;
    }
    beans.note(bean, event.getAnnotated());
    bean.getInjectionPoints().forEach(injectionPoints::note);
    if (event.getAnnotated() instanceof AnnotatedType) {
      inventory.noteBean(bean, event instanceof ProcessSessionBean);
    }
    if (enabled.isEnabled(bean)) {
      noteEnabled(bean, event.getAnnotated());
    }
  }

  private void noteEnabled(Bean<?> bean, @Nullable Annotated annotated) {
    SpringLeftovers.check(bean, report);
    if (annotated instanceof AnnotatedMember<?> producer) {
      injectionPoints.noteProducer(bean, producer.getBaseType());
      producedObjects.note(bean, producer);
    } else if (bean instanceof Decorator<?> decorator) {
      delegateCalls.note(decorator);
    } else {
      inertAnnotations.note(bean);
    }
  }

  /** Our own pools, and an EE 11 server's default executors, have their own turn in the search. */
  private static boolean isNotTheApplications(ProcessSyntheticBean<?> event) {
    String source = event.getSource() == null ? "" : event.getSource().getClass().getName();
    return event.getBean().getBeanClass() == PoolBeans.class
        || (SERVER_PACKAGES.stream().anyMatch(source::startsWith)
            && event.getBean().getQualifiers().contains(Default.Literal.INSTANCE));
  }

  public void note(InjectionPoint point) {
    injectionPoints.note(point);
  }

  private Pools findPools() {
    return new Pools(settings, platform, concurrency, engine, this::executorNamesInUse);
  }

  private Set<String> executorNamesInUse() {
    Report repeatedLater = new Report();
    Set<String> names = new HashSet<>(injectionPoints.executorNames());
    names.add(settings.get(Key.DEFAULT_EXECUTOR));
    Stream.concat(
            inventory.boundMethods(),
            injectionPoints.products().stream()
                .flatMap(type -> products.written(type, repeatedLater).stream()))
        .flatMap(declared -> Options.of(declared, settings, repeatedLater).executor().stream())
        .forEach(choice -> names.add(choice.name()));
    return names;
  }
}
