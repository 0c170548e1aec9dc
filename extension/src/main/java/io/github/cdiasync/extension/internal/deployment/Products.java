package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.checks.MethodChecks;
import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.Mark;
import io.github.cdiasync.extension.internal.discovery.Role;
import io.github.cdiasync.extension.internal.report.Report;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Objects that an {@code InterceptionFactory} wraps. Only a real binding reaches their methods. */
final class Products {
  private Products() {}

  /** The methods of a product's class on which the binding is written, for checks at deployment. */
  static List<Declaration> written(Class<?> type, Report report) {
    AsyncQualified onClass = type.getAnnotation(AsyncQualified.class);
    List<Declaration> found = new ArrayList<>();
    for (Method method : type.getMethods()) {
      AsyncQualified own = method.getAnnotation(AsyncQualified.class);
      AsyncQualified binding = own == null ? onClass : own;
      if (binding != null && !method.isSynthetic() && !Modifier.isStatic(method.getModifiers())) {
        declare(type, method, binding, report).ifPresent(found::add);
      }
    }
    return found;
  }

  /** Empty for a method that a binding on the class catches and does not make asynchronous. */
  static Optional<Declaration> declare(
      Class<?> type, Method method, AsyncQualified binding, Report report) {
    boolean classLevel = !method.isAnnotationPresent(AsyncQualified.class);
    Async options = method.getAnnotation(Async.class);
    Declaration declared =
        new Declaration(
            type,
            method,
            options == null ? Mark.of(binding) : Mark.of(binding).and(Mark.of(options)),
            classLevel,
            Optional.empty(),
            Set.of(method.getAnnotations()),
            Set.of(type.getAnnotations()));
    if (method.isAnnotationPresent(Async.Exclude.class) || Role.isDeclaredByObject(method)) {
      return Optional.empty();
    }
    return MethodChecks.check(Optional.empty(), declared, report)
        ? Optional.of(declared)
        : Optional.empty();
  }
}
