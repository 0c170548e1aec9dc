package io.github.cdiasync.extension.internal.bootstrap;

import io.github.cdiasync.extension.internal.checks.ComponentChecks;
import io.github.cdiasync.extension.internal.checks.Validator;
import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.extension.internal.executors.ResourceFields;
import io.github.cdiasync.extension.internal.invoke.StartCheck;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.SessionBean;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.rest.UnmanagedResources;
import io.github.cdiasync.extension.internal.scan.BeanScanner;
import io.github.cdiasync.extension.internal.scan.Binder;
import io.github.cdiasync.extension.internal.selfcalls.WovenBeans;
import io.github.cdiasync.extension.internal.selfcalls.woven.Reentry;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.extension.internal.support.OwnBean;
import io.github.cdiasync.extension.internal.web.WebModules;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import jakarta.enterprise.inject.spi.ProcessSessionBean;
import jakarta.enterprise.inject.spi.ProcessSyntheticBean;
import jakarta.enterprise.inject.spi.ProcessSyntheticObserverMethod;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Turns the events of a portable extension into the steps of a {@link Deployment}. */
public final class ContainerEvents {
  private final Report report = new Report();
  private final Deployment deployment;
  private final Environment environment;
  private final BeanScanner scanner;
  private final Interceptors interceptors;
  private final ComponentChecks componentChecks;

  /** Only on a runtime that has no adapter. */
  private final Optional<StartCheck> startCheck;

  /** Reads the settings, and adds the interceptors. */
  public ContainerEvents(BeforeBeanDiscovery discovery, BeanManager beanManager) {
    Setup setup = new Setup();
    beanManager.getEvent().select(Setup.class).fire(setup);
    deployment = new Deployment(Container.detect(beanManager, report), setup, report);
    environment = deployment.environment;
    scanner = deployment.scanner;
    interceptors = new Interceptors(environment.platform());
    componentChecks = new ComponentChecks(environment, scanner.producedBeans(), report);
    Interceptors.addTo(discovery);
    if (report.has(Code.UNKNOWN_RUNTIME)) {
      Interceptors.add(StartCheck.BEANS, discovery);
      startCheck = Optional.of(new StartCheck(environment, deployment.requestContext));
    } else {
      startCheck = Optional.empty();
    }
  }

  public void scan(ProcessAnnotatedType<?> event) {
    if (!interceptors.process(event)) {
      Optional<Binder> binder = deployment.scan(event.getAnnotatedType());
      if (binder.isPresent()) {
        binder.get().bind(event.configureAnnotatedType());
      }
      if (environment.platform().isStandalone()) {
        ResourceFields.hideFromJndi(event);
      }
    }
  }

  public void scan(ProcessInjectionTarget<?> event) {
    scanner.process(event);
    if (environment.platform().isStandalone()) {
      ResourceFields.fill(
          event, deployment::pools, environment.container(), scanner::noteInjectedExecutor);
    }
    List<Method> methods = scanner.asynchronousMethods(event.getAnnotatedType().getJavaClass());
    WovenBeans.link(
        event, methods, environment.beanManager(), environment.container()::asWrapper, report);
    componentChecks.check(event);
  }

  public void scan(ProcessBeanAttributes<?> event) {
    interceptors.vetoIfIdle(event);
    scanner.process(event);
  }

  public void scan(ProcessBean<?> event) {
    environment.enabledBeans().note(event);
    if (startCheck.isPresent()) {
      startCheck.get().note(event.getBean());
    }
    if (!(event instanceof ProcessSyntheticBean<?> synthetic)) {
      deployment.scan(event.getBean(), event.getAnnotated());
    } else if (!environment.platform().isDefaultResource(synthetic)) {
      deployment.scan(event.getBean(), null); // A server's default has its own turn in the search.
    }
    if (event instanceof ProcessSessionBean<?> ejb) {
      scanner.note(new SessionBean(ejb.getEjbName(), ejb.getSessionBeanType(), ejb.getBean()));
    }
  }

  public void scan(ProcessObserverMethod<?, ?> event) {
    AnnotatedMethod<?> method =
        event instanceof ProcessSyntheticObserverMethod ? null : event.getAnnotatedMethod();
    if (deployment.scan(
        event.getObserverMethod(), method == null ? null : method.getJavaMember())) {
      environment.container().keepAsynchronous(event);
    }
  }

  public void finishScan(AfterBeanDiscovery discovery) {
    Additions additions = new Through(discovery);
    AsyncBeans model = deployment.finishScan(additions);
    if (environment.settings().get(Key.REQUEST_CONTEXT)) {
      discovery.addContext(deployment.requestContext);
    }
    additions.bean(OwnBean.of(UnmanagedResources.class, () -> componentChecks));
    additions.bean(OwnBean.of(Reentry.class, Reentry::new));
    if (model.anySessionBean().isPresent()) {
      additions.bean(
          OwnBean.of(WebModules.class, () -> new WebModules(() -> deployment.stop(false))));
    }
    if (startCheck.isPresent() && !environment.platform().isStandalone()) {
      // A server's executors may not work before the application starts.
      additions.beforeStart(Deployment.class, event -> checkRuntime());
    }
    if (Validator.mustReportEarly(model)) {
      deployment
          .checkEarly()
          .ifPresent(
              failure -> environment.container().refuse(failure, discovery::addDefinitionError));
    }
  }

  /** Fails the deployment if anything is wrong. Otherwise calls can be made from now on. */
  public void start(AfterDeploymentValidation event) {
    try {
      Deployment.Checked checked = deployment.check();
      deployment.judge();
      deployment.start(checked);
      if (environment.platform().isStandalone()) {
        checkRuntime();
      }
    } catch (DeploymentException failure) {
      environment.container().refuse(failure, event::addDeploymentProblem);
    }
  }

  public void stop() {
    deployment.stop();
  }

  /**
   * An extension must not declare these observers as methods: one observer of {@code Object} there
   * makes the container fire every event for every bean.
   */
  private record Through(AfterBeanDiscovery discovery) implements Additions {
    @Override
    public void bean(OwnBean bean) {
      discovery.addBean(bean);
    }

    @Override
    public void observer(
        Class<?> owner,
        Class<?> type,
        Set<Annotation> qualifiers,
        int priority,
        Consumer<Object> action) {
      discovery
          .addObserverMethod()
          .beanClass(owner)
          .observedType(type)
          .qualifiers(qualifiers)
          .priority(priority)
          .notifyWith(event -> action.accept(event.getEvent()));
    }
  }

  /** A container need not announce the stop of an application whose start has failed. */
  private void checkRuntime() {
    try {
      startCheck.ifPresent(StartCheck::run);
    } catch (DeploymentException unusable) {
      deployment.stop();
      throw unusable;
    }
  }
}
