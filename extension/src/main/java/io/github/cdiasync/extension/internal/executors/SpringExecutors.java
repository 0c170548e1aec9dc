package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.inject.Produces;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** Finds where Spring would choose or call an executor in another way than cdi-async does. */
final class SpringExecutors {
  static final String TASK_EXECUTOR = "org.springframework.core.task.TaskExecutor";

  private static final String QUALIFIER = "org.springframework.beans.factory.annotation.Qualifier";

  private SpringExecutors() {}

  /**
   * Reports that the only {@code TaskExecutor} bean, which is Spring's default, is not ours.
   *
   * @param declarer the bean's class, or that of its producer
   * @param name the bean's name; empty if it has none
   * @param ours the name of the executor that is the default here
   */
  static void notTheDefault(Class<?> declarer, String name, String ours, Report report) {
    report.add(
        Code.DIFFERS_FROM_SPRING,
        Subject.of(declarer.getName()),
        "it supplies the only TaskExecutor bean, which Spring would use for methods that name no"
            + " executor, but here they run on "
            + Names.quote(ours),
        (name.isEmpty() ? "Give the bean a name with @Named. Set " : "Set ")
            + Key.DEFAULT_EXECUTOR.of("")
            + " to "
            + (name.isEmpty() ? "that name" : Names.quote(name))
            + " to use the bean, or to "
            + Names.quote(ours)
            + " to leave it as it is");
  }

  /** Reports an executor class that overrides {@code submit} and inherits {@code execute}. */
  static void checkSubmit(Class<?> executor, Report report) {
    Optional<Class<?>> submit = declarer(executor, "submit", Callable.class);
    Optional<Class<?>> execute = declarer(executor, "execute", Runnable.class);
    if (submit.isPresent()
        && execute.isPresent()
        && !submit.get().isAssignableFrom(execute.get())) {
      report.add(
          Code.DIFFERS_FROM_SPRING,
          Subject.of(submit.get().getName()),
          "it overrides submit(Callable), which Spring would call, but cdi-async calls only"
              + " execute(Runnable)",
          "Override execute(Runnable) instead, or wrap calls in an AsyncTaskDecorator bean");
    }
  }

  /** The class that implements a public method, ignoring the container's subclasses. */
  private static Optional<Class<?>> declarer(Class<?> type, String name, Class<?> parameter) {
    try {
      Class<?> declarer = type.getMethod(name, parameter).getDeclaringClass();
      if (declarer.isInterface()) {
        return Optional.empty();
      }
      return declarer.isSynthetic()
          ? declarer(declarer.getSuperclass(), name, parameter)
          : Optional.of(declarer);
    } catch (NoSuchMethodException | LinkageError absent) {
      return Optional.empty();
    }
  }

  static boolean isExpression(String name) {
    return name.contains("#{");
  }

  /** Whether Spring's {@code @Qualifier} is on the annotation type. */
  static boolean isQualifier(Class<?> annotationType) {
    return qualifierOn(annotationType).isPresent();
  }

  /** Whether a class, or one of its members, has that name in Spring's {@code @Qualifier}. */
  static boolean qualifies(Class<?> declarer, String name) {
    return Stream.<AnnotatedElement[]>of(
            new AnnotatedElement[] {declarer},
            declarer.getDeclaredMethods(),
            declarer.getDeclaredFields())
        .flatMap(Arrays::stream)
        .filter(element -> element == declarer || element.isAnnotationPresent(Produces.class))
        .anyMatch(element -> qualifierOn(element).equals(Optional.of(name)));
  }

  private static Optional<String> qualifierOn(AnnotatedElement element) {
    return Reflection.find(List.of(element.getAnnotations()), QUALIFIER)
        .flatMap(qualifier -> Reflection.member(qualifier, "value", String.class));
  }
}
