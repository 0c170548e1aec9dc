package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.function.Supplier;

/** Spring's {@code @Async} keeps working after a port, so the rest of Spring's seems to as well. */
final class SpringLeftovers {
  private static final String TRANSACTIONAL =
      "org.springframework.transaction.annotation.Transactional";
  private static final String DECORATOR = "org.springframework.core.task.TaskDecorator";
  private static final Map<String, String> FIXES =
      Map.of(
          DECORATOR,
          "Implement AsyncTaskDecorator instead",
          "org.springframework.scheduling.annotation.AsyncConfigurer",
          "Produce its executor as a bean named taskExecutor, observe AsyncFailure, and stop"
              + " implementing AsyncConfigurer",
          "org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler",
          "Observe AsyncFailure instead");

  private SpringLeftovers() {}

  static void check(Bean<?> bean, Report report) {
    for (Type type : bean.getTypes()) {
      Class<?> raw = Reflection.rawType(type);
      String fix = FIXES.get(raw.getName());
      if (fix != null
          && !(raw.getName().equals(DECORATOR)
              && bean.getTypes().contains(AsyncTaskDecorator.class))) {
        report.add(
            Code.FORMER_SPRING_BEAN,
            Subject.of(bean.getBeanClass().getName()),
            "it supplies Spring's " + raw.getSimpleName() + ", which cdi-async does not call",
            fix);
      }
    }
  }

  static void check(Declaration declared, Report report) {
    if (Reflection.find(declared.methodAnnotations(), TRANSACTIONAL)
            .or(() -> Reflection.find(declared.typeAnnotations(), TRANSACTIONAL))
            .isPresent()
        && declared.transactionType().isEmpty()) {
      report.add(
          Code.FORMER_SPRING_BEAN,
          declared.subject(),
          "Spring's @Transactional has no effect on a CDI bean, so it runs with no transaction",
          "Use " + Declaration.TRANSACTIONAL);
    }
  }

  static void check(AnnotatedType<?> type, Report report) {
    Class<?> bean = type.getJavaClass();
    check(type, () -> Subject.of(bean.getName()), report);
    for (AnnotatedMethod<?> method : type.getMethods()) {
      if (!method.getJavaMember().isSynthetic()) {
        check(method, () -> Subject.of(bean, method.getJavaMember()), report);
      }
    }
  }

  private static void check(Annotated place, Supplier<Subject> subject, Report report) {
    for (Annotation annotation : place.getAnnotations()) {
      String counterpart = AsyncAnnotation.SPRING_ONLY.get(annotation.annotationType().getName());
      if (counterpart != null) {
        report.add(
            Code.DIFFERS_FROM_SPRING,
            subject.get(),
            "Spring's @"
                + annotation.annotationType().getSimpleName()
                + " has no effect on a CDI bean",
            "Replace it with " + counterpart);
      }
    }
  }
}
