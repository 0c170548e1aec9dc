package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.extension.internal.checks.MethodChecks;
import io.github.cdiasync.extension.internal.executors.ResourceFields;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Names;
import io.quarkus.arc.processor.BeanInfo;
import io.quarkus.arc.processor.InjectionPointInfo;
import jakarta.annotation.Resource;
import jakarta.enterprise.context.NormalScope;
import jakarta.inject.Scope;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;

/** Finds the mistakes that only Quarkus allows, or that only a build can see. */
record BuildChecks(ScanBuildItem scan, AsyncBeans model) {
  void check(BeanInfo bean) {
    Throwable cause = bean.isClassBean() ? scan.unreadable.get(bean.getBeanClass()) : null;
    if (cause != null) {
      boolean generated = cause instanceof ClassNotFoundException;
      scan.report.add(
          Code.NOT_INTERCEPTABLE,
          Subject.of(bean.getBeanClass().toString()),
          "it has asynchronous methods, and cannot be read, because "
              + (generated ? "another extension generates it" : "of " + cause),
          generated
              ? "Move the annotation to a bean of your own that calls this one"
              : "Add the missing dependency");
    }
    for (InjectionPointInfo point : bean.getAllInjectionPoints()) {
      if (Loaded.member(point.getAnnotationTarget()).orElse(null) instanceof Field field
          && field.isAnnotationPresent(Resource.class)
          && ResourceFields.fills(field.getType().getName())) {
        checkLookUp(field);
      }
    }
  }

  private void checkLookUp(Field field) {
    String name = ResourceFields.nameOf(field.getType(), field.getAnnotation(Resource.class));
    if (scan.deployment.pools().typeOf(name).filter(field.getType()::isAssignableFrom).isEmpty()) {
      scan.report.add(
          Code.UNKNOWN_EXECUTOR,
          Subject.of(field.getDeclaringClass().getName() + "." + field.getName()),
          "its @Resource looks up "
              + Names.quote(name)
              + ", and no "
              + field.getType().getSimpleName()
              + " has that name",
          "Look up the name of a definition, or use @Inject");
    }
  }

  /**
   * Quarkus intercepts static methods of any class, and gives a scope to a class with its own
   * {@code Scheduled}. Its users expect the same here.
   */
  void checkClassesWithoutBeans() {
    for (AsyncClass found : model.classes().values()) {
      for (Declaration declared : found.isDeployed() ? List.<Declaration>of() : found.declared()) {
        if (Modifier.isStatic(declared.method().getModifiers())) {
          MethodChecks.check(declared, scan.report);
        } else if (declared.companions().schedule().isPresent() && lacksAScope(declared)) {
          scan.report.add(
              Code.RUNS_SYNCHRONOUSLY,
              declared.subject(),
              "its class has no scope and so is not a bean, and its schedule never runs",
              "Add @ApplicationScoped to the class");
        }
      }
    }
  }

  /** A class that only serves as a superclass needs none. */
  private boolean lacksAScope(Declaration declared) {
    Class<?> type = declared.beanClass();
    return Stream.of(Scope.class, NormalScope.class)
            .allMatch(kind -> Reflection.find(declared.typeAnnotations(), kind.getName()).isEmpty())
        && model.classes().keySet().stream().filter(type::isAssignableFrom).count() == 1;
  }
}
