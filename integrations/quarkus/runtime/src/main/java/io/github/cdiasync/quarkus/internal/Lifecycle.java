package io.github.cdiasync.quarkus.internal;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.bootstrap.Deployment;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.extension.internal.support.OwnBean;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.text.Names;
import io.quarkus.arc.InjectableBean;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Shutdown;
import jakarta.enterprise.event.Startup;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.CreationException;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.inject.Singleton;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Starts and stops the library. The start goes through the steps of the build again, for the
 * classes that the build has found, since the settings may have changed.
 */
@Singleton
public class Lifecycle implements Additions {
  private static final String NOT_STARTED =
      "cdi-async has not started. Use it from an observer of Startup, or later.";

  private final Map<String, OwnBean> beans = new ConcurrentHashMap<>();
  private final List<Observer> observers = new CopyOnWriteArrayList<>();

  private volatile @Nullable BuildResult built;
  private volatile @Nullable Deployment deployment;

  private record Observer(Class<?> type, Set<Annotation> qualifiers, Consumer<Object> action) {}

  void built(BuildResult result) {
    built = result;
  }

  /** Not at the start of the application scope, which comes before the settings are known. */
  void start(@Observes @Priority(Integer.MIN_VALUE) Startup event, BeanManager beanManager) {
    BuildResult build = requireNonNull(built);
    Report report = new Report();
    Deployment starting =
        new Deployment(QuarkusContainer.running(beanManager), setup(beanManager), report);
    deployment = starting;
    requireSameSettings(build, starting.environment.settings());
    scan(build, beanManager, starting);
    starting.finishScan(this);
    Deployment.Checked checked = starting.check();
    report.drop(build.warnings());
    starting.judge();
    starting.start(checked);
    notify(event, observer -> observer.qualifiers.contains(Initialized.Literal.APPLICATION));
  }

  /** Observers of {@code Object} do not get this event, as they do not in other containers. */
  private static Setup setup(BeanManager beanManager) {
    Setup setup = new Setup();
    beanManager.resolveObserverMethods(setup).stream()
        .filter(observer -> observer.getObservedType() == Setup.class)
        .forEach(observer -> observer.notify(setup));
    return setup;
  }

  private static void requireSameSettings(BuildResult build, Settings settings) {
    String now = BuildResult.fixedSettings(settings);
    if (!now.equals(build.fixedSettings())) {
      throw new DeploymentException(
          ("The build chose the asynchronous methods with " + build.fixedSettings())
              + (", and the application starts with " + now)
              + ". Set these in application.properties, and build again.");
    }
  }

  private static void scan(BuildResult build, BeanManager beanManager, Deployment starting) {
    for (String name : build.classes()) {
      starting.scan(
          Reflected.type(Reflection.load(name, starting.environment.loader()).orElseThrow()));
    }
    build.injectedExecutors().forEach(starting.scanner::noteInjectedExecutor);
    Set<String> classes = Set.copyOf(build.deployed());
    for (Bean<?> each : beanManager.getBeans(Object.class, Any.Literal.INSTANCE)) {
      InjectableBean<?> bean = (InjectableBean<?>) each;
      boolean found =
          bean.getKind() == InjectableBean.Kind.CLASS
              && classes.contains(bean.getBeanClass().getName());
      starting.scan(bean, found ? Reflected.type(bean.getBeanClass()) : null);
      if (bean.hasPriority()) {
        starting.environment.beans().notePriority(bean, bean.getPriority());
      }
    }
  }

  void started(@Observes @Priority(Integer.MAX_VALUE) Startup event) {
    notify(event, observer -> observer.type == Startup.class);
  }

  /** Quarkus closes persistence units and clients after this event, and before the next. */
  void drain(@Observes @Priority(Integer.MAX_VALUE) Shutdown event) {
    Optional.ofNullable(deployment).ifPresent(running -> running.stop(false));
  }

  void stop(
      @Observes @Priority(Integer.MAX_VALUE) @BeforeDestroyed(ApplicationScoped.class)
          Object event) {
    notify(event, observer -> observer.qualifiers.contains(BeforeDestroyed.Literal.APPLICATION));
  }

  private void notify(Object event, Predicate<Observer> hears) {
    observers.stream().filter(hears).forEach(observer -> observer.action.accept(event));
  }

  @Override
  public void observer(
      Class<?> owner,
      Class<?> type,
      Set<Annotation> qualifiers,
      int priority,
      Consumer<Object> action) {
    observers.add(new Observer(type, qualifiers, action));
  }

  @Override
  public void bean(OwnBean bean) {
    beans.put(bean.getId(), bean);
  }

  /** A bean that is created before the start gets its interceptor, and so the routes, at once. */
  Object create(String id) {
    if (id.equals(Routes.class.getName())) {
      Routes.Table table = invocation -> ((Routes) instance(id)).table().find(invocation);
      return (Routes) () -> table;
    }
    return instance(id);
  }

  Object lookUp(String name) {
    Deployment running = deployment;
    if (running == null) {
      throw new IllegalStateException(NOT_STARTED);
    }
    return running
        .pools()
        .lookUp(name)
        .orElseThrow(
            () ->
                new CreationException(
                    "A @Resource field looks up " + Names.quote(name) + ", which nothing defines"));
  }

  private Object instance(String id) {
    OwnBean bean = beans.get(id);
    if (bean == null) {
      throw new IllegalStateException(
          beans.isEmpty()
              ? NOT_STARTED
              : "The build made the bean " + id + " from settings that the application now lacks.");
    }
    return bean.instance();
  }
}
