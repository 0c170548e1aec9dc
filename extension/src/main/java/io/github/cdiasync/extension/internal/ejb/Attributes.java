package io.github.cdiasync.extension.internal.ejb;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import jakarta.annotation.security.DeclareRoles;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.annotation.security.RunAs;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.Lock;
import jakarta.ejb.Remote;
import jakarta.ejb.Schedule;
import jakarta.ejb.Schedules;
import jakarta.ejb.Timeout;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionManagement;
import jakarta.interceptor.ExcludeDefaultInterceptors;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * How the EJB container treats one method. As in the container, a descriptor overrides the
 * annotations, and annotations that CDI extensions add do not count.
 */
record Attributes(Declaration declared, Descriptor descriptor) {
  boolean hasBeanManagedTransactions() {
    return first(descriptor.values("transaction-type"))
        .or(() -> onBean(TransactionManagement.class).map(found -> found.value().name()))
        .filter("bean"::equalsIgnoreCase)
        .isPresent();
  }

  /**
   * Names such as {@code REQUIRES_NEW}. There are two if the descriptor contradicts an annotation,
   * since WildFly then follows the annotation, and Payara the descriptor.
   */
  Set<String> transactionAttributes() {
    Set<String> names = new TreeSet<>();
    descriptor
        .assemblyEntry("container-transaction", method())
        .flatMap(entry -> Descriptor.texts(entry, "trans-attribute").findFirst())
        .map(text -> text.replaceAll("(?<=[a-z])(?=[A-Z])", "_").toUpperCase(Locale.ROOT))
        .ifPresent(names::add);
    nearest(method(), TransactionAttribute.class)
        .ifPresent(found -> names.add(found.value().name()));
    return names.isEmpty() ? Set.of("REQUIRED") : names;
  }

  /** The public methods that would take a singleton's write lock. */
  List<Method> writers() {
    return businessMethods()
        .filter(this::takesTheWriteLock)
        .sorted(Comparator.comparing(Method::getName))
        .toList();
  }

  boolean hasBeanManagedConcurrency() {
    return first(descriptor.values("concurrency-management-type"))
        .or(() -> onBean(ConcurrencyManagement.class).map(found -> found.value().name()))
        .filter("bean"::equalsIgnoreCase)
        .isPresent();
  }

  private boolean takesTheWriteLock(Method method) {
    return !hasBeanManagedConcurrency()
        && descriptor
            .sessionEntry("concurrent-method", method)
            .flatMap(entry -> Descriptor.texts(entry, "lock").findFirst())
            .or(() -> nearest(method, Lock.class).map(found -> found.value().name()))
            .filter("read"::equalsIgnoreCase)
            .isEmpty();
  }

  boolean isAsynchronousInTheContainer() {
    return nearest(method(), Asynchronous.class).isPresent()
        || descriptor.sessionEntry("async-method", method()).isPresent();
  }

  boolean runsAsARole() {
    return !descriptor.values("run-as").isEmpty()
        || (descriptor.values("use-caller-identity").isEmpty() && onBean(RunAs.class).isPresent());
  }

  /** Takes whether the server denies the unprotected methods of a bean that has any protection. */
  boolean needsARole(boolean deniesTheRest) {
    if (descriptor.assemblyEntry("exclude-list", method()).isPresent()) {
      return true;
    }
    return descriptor
        .assemblyEntry("method-permission", method())
        .map(entry -> Descriptor.texts(entry, "unchecked").findAny().isEmpty())
        .or(() -> needsARole(method()))
        .or(() -> needsARole(method().getDeclaringClass()))
        .orElseGet(() -> deniesTheRest && hasAnyProtection());
  }

  private boolean hasAnyProtection() {
    return descriptor.namesTheBeanIn("method-permission")
        || Stream.<AnnotatedElement>concat(Stream.of(declared.beanClass()), businessMethods())
            .anyMatch(
                place ->
                    needsARole(place).isPresent() || on(place, DeclareRoles.class).isPresent());
  }

  private Stream<Method> businessMethods() {
    return Arrays.stream(declared.beanClass().getMethods())
        .filter(
            method ->
                !method.isSynthetic()
                    && !Modifier.isStatic(method.getModifiers())
                    && !Declaration.isDeclaredByObject(method));
  }

  private Optional<Boolean> needsARole(AnnotatedElement place) {
    return on(place, RolesAllowed.class).isPresent() || on(place, DenyAll.class).isPresent()
        ? Optional.of(true)
        : on(place, PermitAll.class).map(permitted -> false);
  }

  /** A remote interface that has the method. */
  Optional<Class<?>> remoteView() {
    List<Class<?>> listed = new ArrayList<>();
    for (Remote remote : onBean(Remote.class).stream().toList()) {
      Class<?>[] named = remote.value();
      Collections.addAll(listed, named.length > 0 ? named : declared.beanClass().getInterfaces());
    }
    List<String> described = descriptor.values("business-remote");
    return new Hierarchy(declared.beanClass())
        .types().stream()
            .filter(
                type ->
                    listed.contains(type)
                        || described.contains(type.getName())
                        || (type.isInterface() && on(type, Remote.class).isPresent()))
            .filter(
                type ->
                    Stream.concat(Stream.of(method()), declared.overridden().stream())
                        .anyMatch(method -> method.getDeclaringClass().isAssignableFrom(type)))
            .findFirst();
  }

  boolean isTimerCallback() {
    return Stream.of(Schedule.class, Schedules.class, Timeout.class)
            .anyMatch(type -> on(method(), type).isPresent())
        || Stream.of("timer", "timeout-method")
            .anyMatch(name -> descriptor.sessionEntry(name, method()).isPresent());
  }

  /** The names of the interceptors that the descriptor binds. */
  List<String> describedInterceptors() {
    return descriptor.interceptors(
        method(),
        on(method(), ExcludeDefaultInterceptors.class).isPresent()
            || onBean(ExcludeDefaultInterceptors.class).isPresent());
  }

  private Method method() {
    return declared.method();
  }

  private <A extends Annotation> Optional<A> nearest(Method method, Class<A> type) {
    return on(method, type).or(() -> on(method.getDeclaringClass(), type));
  }

  private <A extends Annotation> Optional<A> onBean(Class<A> type) {
    return on(declared.beanClass(), type);
  }

  private <A extends Annotation> Optional<A> on(AnnotatedElement place, Class<A> type) {
    return descriptor.ignoresAnnotations()
        ? Optional.empty()
        : Optional.ofNullable(place.getDeclaredAnnotation(type));
  }

  private static Optional<String> first(List<String> values) {
    return values.stream().findFirst();
  }
}
