package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.checks.Hazards;
import io.github.cdiasync.extension.internal.checks.MethodChecks;
import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.DeclarationFinder;
import io.github.cdiasync.extension.internal.discovery.Hierarchy;
import io.github.cdiasync.extension.internal.discovery.Mark;
import io.github.cdiasync.extension.internal.discovery.Role;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.transactions.InOwnTransaction;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.internal.text.Log;
import jakarta.decorator.Decorator;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.configurator.AnnotatedMethodConfigurator;
import jakarta.enterprise.inject.spi.configurator.AnnotatedTypeConfigurator;
import jakarta.inject.Named;
import jakarta.interceptor.Interceptor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Gives each valid asynchronous method the interceptor binding, and remembers what it found. */
final class Binder {
  private static final Set<String> EJB_COMPONENTS =
      Set.of(
          "jakarta.ejb.Stateless",
          "jakarta.ejb.Stateful",
          "jakarta.ejb.Singleton",
          "jakarta.ejb.MessageDriven");

  private final DeclarationFinder finder;
  private final Map<Class<?>, List<AsyncType>> types = new ConcurrentHashMap<>();
  private final Map<Class<?>, List<Bean<?>>> beans = new ConcurrentHashMap<>();
  private final Set<Class<?>> ejbs = ConcurrentHashMap.newKeySet();

  Binder(DeclarationFinder finder) {
    this.finder = finder;
  }

  void process(ProcessAnnotatedType<?> event) {
    AnnotatedType<?> type = event.getAnnotatedType();
    Class<?> javaClass = type.getJavaClass();
    if (Modifier.isAbstract(javaClass.getModifiers())
        && !type.isAnnotationPresent(Decorator.class)) {
      return;
    }
    Map<AnnotatedMethod<?>, Declaration> marked = find(type);
    if (marked.isEmpty()) {
      return;
    }
    Report problems = new Report();
    Map<Method, Declaration> bound = new LinkedHashMap<>();
    if (type.getAnnotations().stream()
        .anyMatch(a -> EJB_COMPONENTS.contains(a.annotationType().getName()))) {
      ejbs.add(javaClass);
    } else {
      marked.forEach(
          (method, declared) -> {
            if (MethodChecks.check(Role.of(method), declared, problems)) {
              bound.put(declared.method(), declared);
            }
          });
    }
    types
        .computeIfAbsent(javaClass, unused -> new CopyOnWriteArrayList<>())
        .add(
            new AsyncType(
                type, List.copyOf(marked.values()), List.copyOf(bound.values()), problems));
    bind(event.configureAnnotatedType(), bound);
  }

  private Map<AnnotatedMethod<?>, Declaration> find(AnnotatedType<?> type) {
    try {
      if (type.isAnnotationPresent(Decorator.class)
          || type.isAnnotationPresent(Interceptor.class)) {
        // A decorator implements its bean's interfaces, whose annotations are not meant for it.
        return finder.findWrittenOn(type);
      }
      return finder.find(type);
    } catch (NoClassDefFoundError | TypeNotPresentException incomplete) {
      // The container makes no bean of a class whose signatures it cannot load.
      Log.debug("Skipped " + type.getJavaClass().getName(), incomplete);
      return Map.of();
    }
  }

  /** The marked methods of a type, even of one that discovery passed over. */
  List<Declaration> marked(AnnotatedType<?> type) {
    List<AsyncType> found = types.get(type.getJavaClass());
    return found == null
        ? List.copyOf(find(type).values())
        : found.stream().flatMap(known -> known.marked().stream()).toList();
  }

  /** A binding on the class would catch getters too, and forbid final methods. */
  private static void bind(AnnotatedTypeConfigurator<?> type, Map<Method, Declaration> bound) {
    Hierarchy hierarchy = new Hierarchy(type.getAnnotated().getJavaClass());
    type.remove(AsyncQualified.class::isInstance);
    for (AnnotatedMethodConfigurator<?> method : type.methods()) {
      method.remove(AsyncQualified.class::isInstance);
      Method member = method.getAnnotated().getJavaMember();
      // Weld often takes a bridge, or the generic method that it overrides, for the business
      // method,
      // and the real one for a call on this.
      Declaration declared = bound.get(hierarchy.implementation(member));
      if (declared != null) {
        method.add(declared.mark().binding());
        if (RollbackRules.applyTo(declared)) {
          method.add(new InOwnTransaction.Literal());
        }
      }
    }
  }

  void noteBean(Bean<?> bean, boolean sessionBean) {
    if (types.containsKey(bean.getBeanClass())) {
      beans.computeIfAbsent(bean.getBeanClass(), unused -> new CopyOnWriteArrayList<>()).add(bean);
    }
    if (sessionBean) {
      ejbs.add(bean.getBeanClass());
    }
  }

  List<Bean<?>> beansOf(Class<?> type) {
    return beans.getOrDefault(type, List.of());
  }

  boolean isEjb(Class<?> type) {
    return ejbs.contains(type);
  }

  /** The classes with marked methods that are beans or EJBs, by name. */
  List<Class<?>> deployedClasses() {
    return types.keySet().stream()
        .filter(type -> beans.containsKey(type) || ejbs.contains(type))
        .sorted(Comparator.comparing(Class::getName))
        .toList();
  }

  /** The methods of a class that have the interceptor. */
  List<Method> asynchronousMethods(Class<?> javaClass) {
    List<AsyncType> found = types.get(javaClass);
    return found == null || isEjb(javaClass)
        ? List.of()
        : found.stream().flatMap(type -> type.bound().stream()).map(Declaration::method).toList();
  }

  /** Reports a class's problems, and returns the methods to plan. An EJB has none. */
  List<Declaration> check(Class<?> javaClass, Report report) {
    List<Declaration> bound = new ArrayList<>();
    for (AsyncType found : types.getOrDefault(javaClass, List.of())) {
      if (isEjb(javaClass)) {
        found.marked().forEach(declared -> checkEjb(declared, report));
        continue;
      }
      report.addAll(found.problems());
      for (Bean<?> bean : beansOf(javaClass)) {
        found
            .bound()
            .forEach(declared -> Hazards.check(found.type(), bean.getScope(), declared, report));
      }
      // An extension may add a class again, with the same annotations or with others.
      bound.removeAll(found.bound());
      bound.addAll(found.bound());
    }
    return List.copyOf(bound);
  }

  private static void checkEjb(Declaration declared, Report report) {
    if (declared.mark().kind() == Mark.Kind.ASYNC && declared.hasAsyncReturnType()) {
      report.add(
          Code.SESSION_BEAN,
          declared.subject(),
          "its bean is an EJB, whose calls only its container can move to another thread",
          "Use jakarta.ejb.Asynchronous alone, or make the class a plain CDI bean");
    }
  }

  /** The methods of a class that have a problem and no plan, for checking the rest of them. */
  List<Declaration> rejected(Class<?> javaClass) {
    return types.getOrDefault(javaClass, List.of()).stream()
        .filter(found -> found.bound().size() < found.marked().size() && !isEjb(javaClass))
        .flatMap(found -> found.marked().stream().filter(d -> !found.bound().contains(d)))
        .filter(declared -> !declared.classLevel() || declared.hasAsyncReturnType())
        .toList();
  }

  /** Whether the class has an error that the container would report first, in its own words. */
  boolean hasFinalMember(Class<?> javaClass) {
    return types.containsKey(javaClass)
        && rejected(javaClass).stream().anyMatch(d -> Modifier.isFinal(d.method().getModifiers()));
  }

  Stream<Declaration> boundMethods() {
    return types.values().stream().flatMap(List::stream).flatMap(found -> found.bound().stream());
  }

  /** The executor names as they are written. */
  Stream<String> executorNames() {
    return boundMethods()
        .flatMap(
            declared -> Stream.of(declared.mark().executor(), namedQualifier(declared.mark())));
  }

  private static String namedQualifier(Mark mark) {
    return mark.qualifiers().stream()
        .flatMap(q -> q instanceof Named named ? Stream.of(named.value()) : Stream.empty())
        .findFirst()
        .orElse("");
  }
}
