package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.checks.MethodChecks;
import io.github.cdiasync.extension.internal.discovery.Bindings;
import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.Hierarchy;
import io.github.cdiasync.extension.internal.discovery.Mark;
import io.github.cdiasync.extension.internal.discovery.Role;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Objects that producers make. Only an {@code InterceptionFactory} intercepts them, and only a real
 * binding reaches their methods. Those then follow the same annotations as a bean's would.
 */
final class Products {
  private final BeanManager beanManager;
  private final Binder binder;
  private final Bindings bindings;

  Products(BeanManager beanManager, Binder binder, Bindings bindings) {
    this.beanManager = beanManager;
    this.binder = binder;
    this.bindings = bindings;
  }

  /** The methods of a product's class on which the binding is written, for checks at deployment. */
  List<Declaration> written(Class<?> type, Report report) {
    List<Declaration> marked = marked(type);
    List<Declaration> found = new ArrayList<>();
    for (Method method : type.getMethods()) {
      if (!method.isSynthetic() && !Modifier.isStatic(method.getModifiers())) {
        writtenBinding(type, method)
            .flatMap(binding -> declare(type, method, binding, marked, report))
            .ifPresent(found::add);
      }
    }
    return found;
  }

  private static Optional<AsyncQualified> writtenBinding(Class<?> type, Method method) {
    return Optional.ofNullable(method.getAnnotation(AsyncQualified.class))
        .or(() -> Optional.ofNullable(type.getAnnotation(AsyncQualified.class)));
  }

  /** Warns of annotations on objects that producers make, where they have no effect. */
  void checkIntercepted(InjectionPoints points, List<Class<?>> beanClasses, Report report) {
    for (Class<?> type : points.products()) {
      unbound(type)
          .forEach(
              declared ->
                  report.add(
                      Code.NOT_INTERCEPTED,
                      declared.subject(),
                      "an InterceptionFactory does not see its annotation, so the method is"
                          + " synchronous on its products, unless their producer adds the binding",
                      declared.mark().kind() == Mark.Kind.CONCURRENCY
                          ? "Replace the annotation with @AsyncQualified"
                          : "Add @AsyncQualified to the method"));
    }
    for (Class<?> type : points.produced()) {
      // A producer may well return a bean that it has injected.
      if (!Modifier.isAbstract(type.getModifiers())
          && beanClasses.stream().noneMatch(type::isAssignableFrom)) {
        unbound(type)
            .forEach(
                declared ->
                    report.add(
                        Code.NOT_INTERCEPTED,
                        declared.subject(),
                        "its objects come from a producer, and CDI does not intercept those, so it is synchronous",
                        "Make the class a bean, or use an InterceptionFactory and @AsyncQualified"));
      }
    }
  }

  /** One with the binding may come from a factory that no injection point shows. */
  Stream<Declaration> unbound(Class<?> type) {
    return marked(type).stream()
        .filter(Declaration::isMeant)
        .filter(declared -> declared.find(AsyncQualified.class.getName()).isEmpty());
  }

  /** The same for a type that may be an interface, whose inherited methods Weld does not list. */
  List<Declaration> unboundInHierarchy(Class<?> type) {
    if (!binder.mayHaveMarks(type)) {
      return List.of();
    }
    if (!type.isInterface()) {
      return unbound(type).toList();
    }
    // An implementation inherits only @Async. The others may describe an EJB's view.
    Hierarchy hierarchy = new Hierarchy(type);
    return hierarchy.types().stream()
        .flatMap(this::unbound)
        .filter(declared -> declared.mark().kind() == Mark.Kind.ASYNC)
        .filter(declared -> hierarchy.implementation(declared.method()).equals(declared.method()))
        .toList();
  }

  private List<Declaration> marked(Class<?> type) {
    if (type.getName().startsWith("java.")) {
      return List.of();
    }
    AnnotatedType<?> annotated;
    try {
      annotated = beanManager.createAnnotatedType(type);
      annotated.getMethods(); // Read lazily.
    } catch (LinkageError | RuntimeException optionalPartIsMissing) {
      Log.debug("Skipped " + type.getName(), optionalPartIsMissing);
      return List.of();
    }
    return Binder.isEjb(annotated) ? List.of() : binder.marked(annotated);
  }

  /** Empty for a method that a binding on the class catches and does not make asynchronous. */
  Optional<Declaration> declare(
      Class<?> type, Method method, AsyncQualified binding, Report report) {
    return declare(type, method, binding, marked(type), report);
  }

  private Optional<Declaration> declare(
      Class<?> type,
      Method method,
      AsyncQualified binding,
      List<Declaration> marked,
      Report report) {
    if (method.isAnnotationPresent(Async.Exclude.class) || Role.isDeclaredByObject(method)) {
      return Optional.empty();
    }
    Optional<Declaration> asOnABean =
        marked.stream().filter(declared -> declared.method().equals(method)).findFirst();
    Optional<Declaration> declared =
        isWritten(type, method, binding)
            ? asOnABean
            : Optional.of(boundInCode(type, method, binding, asOnABean));
    return declared.filter(found -> MethodChecks.check(Optional.empty(), found, report));
  }

  /** The factory may have read it on a supertype, if that is the type it was asked for. */
  private static boolean isWritten(Class<?> type, Method method, AsyncQualified binding) {
    Hierarchy hierarchy = new Hierarchy(type);
    return Stream.<List<? extends AnnotatedElement>>of(
            List.of(method), hierarchy.relatives(method), hierarchy.types())
        .<AnnotatedElement>flatMap(List::stream)
        .anyMatch(place -> binding.equals(place.getAnnotation(AsyncQualified.class)));
  }

  /** The binding's choice of executor, if it makes one, is nearer than any annotation's. */
  private Declaration boundInCode(
      Class<?> type, Method method, AsyncQualified binding, Optional<Declaration> asOnABean) {
    Mark mark =
        asOnABean
            .map(Declaration::mark)
            .orElseGet(() -> Mark.of(binding).withQualifiers(qualifiersOn(method)));
    if (!binding.value().isEmpty() || binding.qualifier() != Annotation.class) {
      mark = mark.choosing(binding.value(), binding.qualifier(), List.of());
    }
    return new Declaration(
        type,
        method,
        new Hierarchy(type).relatives(method),
        mark,
        asOnABean.map(Declaration::classLevel).orElse(true),
        Optional.empty(),
        Set.of(method.getAnnotations()),
        Set.of(type.getAnnotations()),
        bindings);
  }

  private List<Annotation> qualifiersOn(Method method) {
    return Arrays.stream(method.getAnnotations())
        .filter(annotation -> beanManager.isQualifier(annotation.annotationType()))
        .toList();
  }
}
