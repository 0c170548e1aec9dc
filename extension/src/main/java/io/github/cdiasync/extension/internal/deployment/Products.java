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
import io.github.cdiasync.extension.internal.report.Subject;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Objects that an {@code InterceptionFactory} wraps. Only a real binding reaches their methods. */
final class Products {
  private Products() {}

  /** The methods of a product's class on which the binding is written, for checks at deployment. */
  static List<Declaration> written(Class<?> type, Bindings bindings, Report report) {
    AsyncQualified onClass = type.getAnnotation(AsyncQualified.class);
    List<Declaration> found = new ArrayList<>();
    for (Method method : type.getMethods()) {
      AsyncQualified own = method.getAnnotation(AsyncQualified.class);
      AsyncQualified binding = own == null ? onClass : own;
      if (binding != null && !method.isSynthetic() && !Modifier.isStatic(method.getModifiers())) {
        declare(type, method, binding, bindings, report).ifPresent(found::add);
      }
    }
    return found;
  }

  /** Warns of {@code @Async} on objects that producers make, where it has no effect. */
  static void checkIntercepted(InjectionPoints points, List<Class<?>> beanClasses, Report report) {
    for (Class<?> type : points.products()) {
      withAsyncAlone(type)
          .forEach(
              method ->
                  report.add(
                      Code.NOT_INTERCEPTED,
                      Subject.of(type, method),
                      "an InterceptionFactory does not see @Async, so the method is synchronous on its products",
                      "Add @AsyncQualified"));
    }
    for (Class<?> type : points.produced()) {
      // A producer may well return a bean that it has injected.
      if (!Modifier.isAbstract(type.getModifiers())
          && beanClasses.stream().noneMatch(type::isAssignableFrom)) {
        withAsyncAlone(type)
            .forEach(
                method ->
                    report.add(
                        Code.NOT_INTERCEPTED,
                        Subject.of(type, method),
                        "its objects come from a producer, and CDI does not intercept those, so it is synchronous",
                        "Make the class a bean, or use an InterceptionFactory and @AsyncQualified"));
      }
    }
  }

  private static Stream<Method> withAsyncAlone(Class<?> type) {
    if (type.getName().startsWith("java.") || type.isAnnotationPresent(AsyncQualified.class)) {
      return Stream.empty();
    }
    try {
      return Arrays.stream(type.getDeclaredMethods())
          .filter(
              method -> !method.isSynthetic() && !method.isAnnotationPresent(AsyncQualified.class))
          .filter(
              method ->
                  method.isAnnotationPresent(Async.class)
                      || (type.isAnnotationPresent(Async.class)
                          && Modifier.isPublic(method.getModifiers())
                          && !method.isAnnotationPresent(Async.Exclude.class)));
    } catch (NoClassDefFoundError optionalPartIsMissing) {
      return Stream.empty();
    }
  }

  /** Empty for a method that a binding on the class catches and does not make asynchronous. */
  static Optional<Declaration> declare(
      Class<?> type, Method method, AsyncQualified binding, Bindings bindings, Report report) {
    boolean classLevel = !method.isAnnotationPresent(AsyncQualified.class);
    Async options = method.getAnnotation(Async.class);
    Declaration declared =
        new Declaration(
            type,
            method,
            new Hierarchy(type).relatives(method),
            options == null ? Mark.of(binding) : Mark.of(binding).and(Mark.of(options)),
            classLevel,
            Optional.empty(),
            Set.of(method.getAnnotations()),
            Set.of(type.getAnnotations()),
            bindings);
    if (method.isAnnotationPresent(Async.Exclude.class) || Role.isDeclaredByObject(method)) {
      return Optional.empty();
    }
    return MethodChecks.check(Optional.empty(), declared, report)
        ? Optional.of(declared)
        : Optional.empty();
  }
}
