package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.checks.EjbLeftovers;
import io.github.cdiasync.extension.internal.checks.Hazards;
import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.Hierarchy;
import io.github.cdiasync.extension.internal.discovery.Mark;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The classes that have marked methods, and what the container has made of each. */
final class Inventory {
  private final Map<Class<?>, List<AsyncType>> types = new ConcurrentHashMap<>();
  private final Map<Class<?>, List<Bean<?>>> beans = new ConcurrentHashMap<>();
  private final Set<Class<?>> ejbs = ConcurrentHashMap.newKeySet();
  private final Set<Class<?>> replaced = ConcurrentHashMap.newKeySet();

  void add(AsyncType found, boolean ejb) {
    Class<?> javaClass = found.type().getJavaClass();
    types.computeIfAbsent(javaClass, unused -> new CopyOnWriteArrayList<>()).add(found);
    if (ejb) {
      ejbs.add(javaClass);
    }
  }

  /** The marked methods of a class, valid or not. */
  List<Declaration> marked(Class<?> javaClass) {
    return types.getOrDefault(javaClass, List.of()).stream()
        .flatMap(found -> found.marked().stream())
        .toList();
  }

  /** The hierarchy of a class. That of one with marked methods has been worked out already. */
  Hierarchy hierarchyOf(Class<?> javaClass) {
    List<AsyncType> found = types.getOrDefault(javaClass, List.of());
    return found.isEmpty() ? new Hierarchy(javaClass) : found.get(0).hierarchy();
  }

  void noteBean(Bean<?> bean, boolean sessionBean) {
    if (types.containsKey(bean.getBeanClass())) {
      beans.computeIfAbsent(bean.getBeanClass(), unused -> new CopyOnWriteArrayList<>()).add(bean);
    }
    if (sessionBean) {
      ejbs.add(bean.getBeanClass());
    }
  }

  /** Drops the beans that nothing can call. Should one be called after all, it is planned then. */
  void exclude(Predicate<Bean<?>> unused) {
    beans.forEach(
        (type, ofType) -> {
          if (ofType.removeIf(unused) && ofType.isEmpty()) {
            beans.remove(type);
            replaced.add(type);
          }
        });
  }

  /** The methods of the classes whose beans were all dropped. */
  Stream<Declaration> replacedMethods() {
    return boundMethods().filter(declared -> replaced.contains(declared.beanClass()));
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
      EjbLeftovers.check(found.type(), found.hierarchy(), found.bound(), report);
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
        .filter(Declaration::isMeant)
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
}
