package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.Companions;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.scan.ProducedBeans;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Finds a {@code Key}, an {@code At}, a {@code Retry} or a {@code Schedule} that cannot work. */
record CompanionChecks(AsyncBeans model, ProducedBeans products) {
  private static final Set<Class<?>> LASTING_SCOPES =
      Set.of(ApplicationScoped.class, Singleton.class, Dependent.class);

  void check(Report report) {
    for (AnnotatedType<?> type : model.others().lookalikes()) {
      AsyncClass found = model.classes().get(type.getJavaClass());
      if (found == null) {
        checkSynchronous(type, new Hierarchy(type.getJavaClass()), List.of(), report);
      } else {
        checkSynchronous(type, found.hierarchy(), found.declared(), report);
        found.beans().forEach(bean -> checkScheduled(found, bean, report));
      }
    }
    model.classes().values().stream()
        .filter(this::lacksAConstructor)
        .flatMap(found -> found.declared().stream())
        .filter(declared -> declared.companions().schedule().isPresent())
        .forEach(
            declared ->
                badSchedule(
                    declared,
                    "its class has no constructor that CDI can use",
                    "Add @Inject to a constructor",
                    report));
    for (Class<?> product : model.others().interceptedProducts()) {
      for (Declaration declared : products.written(product)) {
        if (declared.companions().schedule().isPresent()) {
          badSchedule(
              declared,
              "its objects come from a producer",
              "Move the method to an @ApplicationScoped bean",
              report);
        }
      }
    }
  }

  /** CDI skips such a class without a word, and nobody need inject a scheduled one and notice. */
  private boolean lacksAConstructor(AsyncClass found) {
    Class<?> type = found.javaClass();
    return !found.isDeployed()
        && !Modifier.isAbstract(type.getModifiers())
        && Arrays.stream(type.getDeclaredAnnotations())
            .anyMatch(annotation -> LASTING_SCOPES.contains(annotation.annotationType()))
        && Arrays.stream(type.getDeclaredConstructors())
            .noneMatch(c -> c.getParameterCount() == 0 || c.isAnnotationPresent(Inject.class))
        && !model.others().interceptedProducts().contains(type)
        && model.deployedClasses().stream().noneMatch(type::isAssignableFrom);
  }

  private static void checkSynchronous(
      AnnotatedType<?> type, Hierarchy hierarchy, List<Declaration> asynchronous, Report report) {
    Class<?> beanClass = type.getJavaClass();
    if (asynchronous.isEmpty()
        && Companions.retryOfClass(type.getAnnotations(), hierarchy).isPresent()) {
      report.add(
          Code.BAD_RETRY,
          Subject.of(beanClass.getName()),
          "it has @Async.Retry, which on a class applies only to asynchronous methods, and it has none",
          "Add @Async to the class, or move @Async.Retry to the methods");
    }
    for (AnnotatedMethod<?> annotated : type.getMethods()) {
      Method method = annotated.getJavaMember();
      if (method.getParameterCount() == 0
          || method.isSynthetic()
          || annotated.isAnnotationPresent(Async.Exclude.class)
          || asynchronous.stream().anyMatch(declared -> declared.method().equals(method))
          || hierarchy.isOverridden(method)) {
        continue;
      }
      Companions found =
          Companions.of(
              method, List.of(), Companions.ofParameters(annotated), List.of(), hierarchy);
      if (!found.keys().isEmpty() || !found.times().isEmpty()) {
        report.add(
            Code.BAD_PARAMETER,
            Subject.of(beanClass, method),
            "a parameter has @Async."
                + (found.keys().isEmpty() ? "At" : "Key")
                + ", but the method is synchronous",
            "Add @Async to the method");
      }
    }
  }

  private static void checkScheduled(AsyncClass found, Bean<?> bean, Report report) {
    for (Declaration declared : found.bound()) {
      if (declared.companions().schedule().isEmpty()) {
        continue;
      }
      if (isAmbiguous(found, declared)) {
        report.add(
            Code.BAD_SCHEDULE,
            declared.subject(),
            "it has @Async.Schedule, but an extension has added its class again with other"
                + " annotations, so it is not clear which bean to call",
            "Move the schedule to another bean, which injects the right one and calls it");
      } else if (!LASTING_SCOPES.contains(bean.getScope())) {
        badSchedule(
            declared,
            "its bean is @" + bean.getScope().getSimpleName(),
            "Move the method to an @ApplicationScoped bean",
            report);
      } else if (!found.ejb()
          && bean.getTypes().stream().noneMatch(t -> Reflection.rawType(t) == found.javaClass())) {
        badSchedule(
            declared, "@Typed hides its bean's class", "List the class itself in @Typed", report);
      }
    }
  }

  /** A schedule is known by its class and method, so it cannot tell two such beans apart. */
  private static boolean isAmbiguous(AsyncClass found, Declaration declared) {
    return found.bound().stream().filter(any -> any.method().equals(declared.method())).count() > 1
        || found.beans().stream().map(Bean::getQualifiers).distinct().count() > 1;
  }

  private static void badSchedule(Declaration declared, String why, String fix, Report report) {
    report.add(
        Code.BAD_SCHEDULE,
        declared.subject(),
        "it has @Async.Schedule, but " + why + ", so there is no instance to call",
        fix);
  }
}
