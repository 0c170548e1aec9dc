package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.scan.Bindings;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/** Finds the exceptions for which {@code @Transactional} decides otherwise than an EJB did. */
final class ApplicationExceptions {
  private static final Set<String> NAMES =
      Set.of("jakarta.ejb.ApplicationException", "javax.ejb.ApplicationException");
  private static final Set<String> WITHOUT_TRANSACTION = Set.of("NOT_SUPPORTED", "NEVER");

  private ApplicationExceptions() {}

  /** Checks those in the method's {@code throws} clause. */
  static void check(
      AnnotatedType<?> type, AnnotatedMethod<?> method, Bindings bindings, Report report) {
    Method member = method.getJavaMember();
    if (Modifier.isPrivate(member.getModifiers()) || method.isStatic()) {
      return;
    }
    for (Class<?> thrown : member.getExceptionTypes()) {
      Optional<Boolean> asAnEjb = rollsBackAnEjb(thrown);
      if (asAnEjb.isPresent()
          && Reflection.first(
                  bindings.effective(method.getAnnotations(), type.getAnnotations()),
                  Declaration.TRANSACTIONAL)
              .filter(ApplicationExceptions::mayHaveATransaction)
              .filter(transactional -> rollsBack(transactional, thrown) != asAnEjb.get())
              .isPresent()) {
        report.add(
            Code.IGNORED_EJB_ANNOTATION,
            Subject.of(type.getJavaClass(), member),
            "@ApplicationException has no effect on a bean that is not an EJB, so "
                + thrown.getSimpleName()
                + (asAnEjb.get() ? " lets the transaction commit" : " rolls the transaction back"),
            "Write @Transactional("
                + (asAnEjb.get() ? "rollbackOn = " : "dontRollbackOn = ")
                + thrown.getSimpleName()
                + ".class)");
      }
    }
  }

  /** Empty if no {@code @ApplicationException} applies to the class. */
  private static Optional<Boolean> rollsBackAnEjb(Class<?> thrown) {
    for (Class<?> type = thrown; type != null; type = type.getSuperclass()) {
      for (Annotation annotation : type.getDeclaredAnnotations()) {
        if (NAMES.contains(annotation.annotationType().getName())) {
          boolean applies =
              type == thrown
                  || Reflection.member(annotation, "inherited", Boolean.class).orElse(true);
          return applies
              ? Reflection.member(annotation, "rollback", Boolean.class)
              : Optional.empty();
        }
      }
    }
    return Optional.empty();
  }

  private static boolean mayHaveATransaction(Annotation transactional) {
    return !WITHOUT_TRANSACTION.contains(
        Reflection.member(transactional, "value", Object.class).orElseThrow().toString());
  }

  private static boolean rollsBack(Annotation transactional, Class<?> thrown) {
    return !lists(transactional, "dontRollbackOn", thrown)
        && (RuntimeException.class.isAssignableFrom(thrown)
            || lists(transactional, "rollbackOn", thrown));
  }

  private static boolean lists(Annotation transactional, String element, Class<?> thrown) {
    return Arrays.stream(Reflection.member(transactional, element, Object[].class).orElseThrow())
        .anyMatch(listed -> ((Class<?>) listed).isAssignableFrom(thrown));
  }
}
