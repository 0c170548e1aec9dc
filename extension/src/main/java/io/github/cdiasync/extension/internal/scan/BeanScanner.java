package io.github.cdiasync.extension.internal.scan;

import io.github.cdiasync.extension.internal.beans.EnabledBeans;
import io.github.cdiasync.extension.internal.executors.PoolBeans;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.AsyncType;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.SessionBean;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.decorator.Decorator;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.ObserverMethod;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Builds the model from what bean discovery finds. That may come on several threads at once. */
public final class BeanScanner {
  private static final Set<String> EJB_COMPONENTS =
      Set.of(
          "jakarta.ejb.Stateless",
          "jakarta.ejb.Stateful",
          "jakarta.ejb.Singleton",
          "jakarta.ejb.MessageDriven");

  private final Map<Class<?>, AsyncClass> classes = new ConcurrentHashMap<>();
  private final Queue<AsyncBeans.Observer> observers = new ConcurrentLinkedQueue<>();
  private final OtherBeanScanner others = new OtherBeanScanner();
  private final Environment environment;
  private final Predicate<Declaration> isValid;
  private final DeclarationFinder finder;
  private final ProducedBeans produced;
  private final Report report;

  /** Takes the test for whether a method may get the interceptor. */
  public BeanScanner(Environment environment, Predicate<Declaration> isValid, Report report) {
    BeanManager beanManager = environment.beanManager();
    Settings settings = environment.settings();
    AnnotationReader reader =
        new AnnotationReader(
            beanManager,
            AnnotationNames.read(settings, environment.loader(), report),
            settings.get(Key.EJB_ASYNCHRONOUS),
            environment.platform().isStandalone());
    Bindings bindings = new Bindings(beanManager);
    this.environment = environment;
    this.isValid = isValid;
    this.report = report;
    this.finder = new DeclarationFinder(reader, bindings, environment.container());
    this.produced = new ProducedBeans(bindings, finder, classes::get);
  }

  /** Finds the asynchronous methods of a type. If there are any, it returns their bindings. */
  public Optional<Binder> note(AnnotatedType<?> type) {
    boolean mayBeABean =
        !Modifier.isAbstract(type.getJavaClass().getModifiers())
            || type.isAnnotationPresent(Decorator.class);
    if (mayBeABean && finder.mayBeAsynchronous(type)) {
      others.noteLookalike(type);
      return finder.find(type).map(found -> add(type, found));
    }
    return Optional.empty();
  }

  private Binder add(AnnotatedType<?> type, DeclarationFinder.Found found) {
    boolean ejb = isEjb(type);
    List<Declaration> declared = List.copyOf(found.methods().values());
    List<Declaration> bound =
        declared.stream()
            .filter(method -> !ejb || method.annotation().kind() == AsyncAnnotation.Kind.ASYNC)
            .filter(isValid)
            .toList();
    classes.merge(
        type.getJavaClass(),
        AsyncClass.of(found.hierarchy(), new AsyncType(type, declared, bound), ejb),
        AsyncClass::and);
    return new Binder(found.hierarchy(), bound);
  }

  public static boolean isEjb(AnnotatedType<?> type) {
    return type.getAnnotations().stream()
        .anyMatch(a -> EJB_COMPONENTS.contains(a.annotationType().getName()));
  }

  /** Keeps the container's own error about a final method from coming before our report. */
  public void process(ProcessBeanAttributes<?> event) {
    environment.enabledBeans().note(event);
    AsyncClass found =
        event.getAnnotated() instanceof AnnotatedType<?> type
            ? classes.get(type.getJavaClass())
            : null;
    if (found != null
        && found.rejected().stream().anyMatch(d -> Modifier.isFinal(d.method().getModifiers()))) {
      event.ignoreFinalMethods();
    }
  }

  /**
   * Notes an observer, and tells whether its method is asynchronous.
   *
   * @param method null for a synthetic observer
   */
  public boolean note(ObserverMethod<?> observer, @Nullable Method method) {
    environment.enabledBeans().noteObserverIn(observer.getBeanClass());
    AsyncClass found = classes.get(observer.getBeanClass());
    return found != null
        && observers.addAll(
            found.bound().stream()
                .filter(declared -> declared.method().equals(method))
                .map(declared -> new AsyncBeans.Observer(observer, declared))
                .toList());
  }

  /** Notes a bean, with the class or member that declares it; null for a synthetic one. */
  public void note(Bean<?> bean, @Nullable Annotated annotated) {
    if (!isOurPool(bean)) { // Our pools have their own turn in the search.
      environment.beans().note(bean, annotated);
    }
    if (annotated == null) {
      return;
    }
    if (annotated instanceof AnnotatedType && classes.containsKey(bean.getBeanClass())) {
      classes.computeIfPresent(bean.getBeanClass(), (type, found) -> found.withBean(bean));
    }
    for (InjectionPoint point : bean.getInjectionPoints()) {
      others.note(point);
    }
    if (environment.enabledBeans().isEnabled(bean)) {
      environment.enabledBeans().noteEnabled(bean, annotated);
      others.note(bean, annotated);
      if (annotated instanceof AnnotatedType<?> type) {
        finder.findNotIntercepted(type).forEach(this::warnOfInherited);
      }
    }
  }

  /** Where a container needs the interface as the bean class, a qualifier marks the bean. */
  private static boolean isOurPool(Bean<?> bean) {
    return bean.getBeanClass() == PoolBeans.class
        || bean.getQualifiers().stream().anyMatch(PoolBeans.Built.class::isInstance);
  }

  private void warnOfInherited(Declaration declared) {
    report.add(
        Code.INHERITED_NOT_INTERCEPTED,
        declared.subject(),
        declared.method().isDefault()
            ? "it is a default method, which this container does not intercept, so calls are"
                + " synchronous"
            : "it is inherited, and this container does not intercept its calls through an"
                + " interface that declares it with other types, so those are synchronous",
        "Override it in " + declared.beanClass().getSimpleName() + ", and call 'super'");
  }

  public void note(SessionBean session) {
    classes.computeIfPresent(
        session.bean().getBeanClass(), (type, found) -> found.withSessionBean(session));
  }

  /** Covers components that are not beans, such as servlets. */
  public void process(ProcessInjectionTarget<?> event) {
    for (InjectionPoint point : event.getInjectionTarget().getInjectionPoints()) {
      if (Executor.class.isAssignableFrom(Reflection.rawType(point.getType()))) {
        others.note(point);
      }
    }
  }

  /** Notes an executor that is injected in another way than by CDI. */
  public void noteInjectedExecutor(String name) {
    others.noteInjectedExecutor(name);
  }

  /** The methods of a plain bean that have the interceptor. They are known once every type is. */
  public List<Method> asynchronousMethods(Class<?> type) {
    AsyncClass found = classes.get(type);
    return found == null || found.ejb() ? List.of() : found.asynchronousMethods();
  }

  /** Reads the classes that bean discovery does not show. */
  public ProducedBeans producedBeans() {
    return produced;
  }

  /** Builds the model. Every class and producer is known now, and so which beans CDI replaces. */
  public AsyncBeans finish() {
    EnabledBeans enabled = environment.enabledBeans();
    enabled.endDiscovery();
    classes.replaceAll((type, found) -> found.withoutBeans(enabled::isUnused));
    return new AsyncBeans(
        Map.copyOf(classes), List.copyOf(observers), others.finish(enabled::isUnused));
  }
}
