package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.scan.BeanScanner;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Interceptor;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Finds other libraries' {@code @Asynchronous} annotations that nothing acts on. */
final class InertAnnotations {
  private final AsyncBeans model;
  private final boolean standalone;
  private final boolean readsEjb;
  private final boolean hasFaultTolerance;

  InertAnnotations(AsyncBeans model, Environment environment) {
    this.model = model;
    this.standalone = environment.platform().isStandalone();
    this.readsEjb = environment.settings().get(Key.EJB_ASYNCHRONOUS);
    this.hasFaultTolerance =
        environment.container().hasFaultTolerance()
            || model.others().interceptors().stream().anyMatch(InertAnnotations::isFaultTolerance);
  }

  /** Most implementations bind their interceptor with an annotation of their own. */
  private static boolean isFaultTolerance(Interceptor<?> interceptor) {
    return interceptor.getBeanClass().getName().toLowerCase(Locale.ROOT).contains("faulttolerance")
        || Reflection.find(interceptor.getInterceptorBindings(), AsyncAnnotation.FAULT_TOLERANCE)
            .isPresent();
  }

  /** Leaves out the methods that this library makes asynchronous anyway. */
  void check(Report report) {
    for (AnnotatedType<?> type : model.others().lookalikes()) {
      Class<?> beanClass = type.getJavaClass();
      SpringLeftovers.check(type, report);
      AsyncClass found = model.classes().get(beanClass);
      List<Declaration> ours = found == null ? List.of() : found.declared();
      if (ours.stream()
          .noneMatch(d -> d.classLevel() || d.find(AsyncAnnotation.FAULT_TOLERANCE).isPresent())) {
        check(type, beanClass, () -> Subject.of(beanClass.getName()), report);
      }
      for (AnnotatedMethod<?> method : type.getMethods()) {
        Method member = method.getJavaMember();
        if (!method.getAnnotations().isEmpty()
            && !member.isSynthetic()
            && ours.stream().noneMatch(d -> d.method().getName().equals(member.getName()))) {
          check(method, beanClass, () -> Subject.of(beanClass, member), report);
        }
      }
      if (!BeanScanner.isEjb(type) && (found == null || !found.ejb())) {
        checkInterfaces(found == null ? new Hierarchy(beanClass) : found.hierarchy(), ours, report);
      }
    }
  }

  /** An implementation inherits {@code @Async} from an interface, but not EJB's annotation. */
  private void checkInterfaces(Hierarchy hierarchy, List<Declaration> ours, Report report) {
    for (Class<?> type : hierarchy.types()) {
      for (Method method : type.isInterface() ? type.getDeclaredMethods() : new Method[0]) {
        if (Modifier.isAbstract(method.getModifiers())
            && (hasEjbAnnotation(method) || hasEjbAnnotation(type))
            && ours.stream().noneMatch(d -> d.method().getName().equals(method.getName()))) {
          report.add(
              Code.RUNS_SYNCHRONOUSLY,
              Subject.of(hierarchy.types().get(0), hierarchy.implementation(method)),
              "EJB's @Asynchronous has no effect on the interface "
                  + type.getName()
                  + ", so calls are synchronous",
              "Replace that annotation with @Async");
        }
      }
    }
  }

  private boolean hasEjbAnnotation(AnnotatedElement element) {
    List<Annotation> annotations = List.of(element.getDeclaredAnnotations());
    return Reflection.first(annotations, AsyncAnnotation.JAVA_EE).isPresent()
        || (readsEjb && Reflection.first(annotations, AsyncAnnotation.EJB).isPresent());
  }

  private void check(
      Annotated place, Class<?> beanClass, Supplier<Subject> subject, Report report) {
    for (Annotation annotation : place.getAnnotations()) {
      Class<? extends Annotation> type = annotation.annotationType();
      if (type.getName().equals(AsyncAnnotation.JAVA_EE)) {
        report.add(
            Code.RUNS_SYNCHRONOUSLY,
            subject.get(),
            "nothing in Jakarta EE acts on @"
                + AsyncAnnotation.JAVA_EE
                + ", so calls are synchronous",
            (readsEjb ? "Import " + AsyncAnnotation.EJB + " instead" : "Replace it with @Async")
                + ". For plain beans, you can also add the old name to cdi-async.annotations");
      } else if (type.getName().equals(AsyncAnnotation.FAULT_TOLERANCE)
          && !hasFaultTolerance
          // A server need not show its interceptor. If it supplies the API, it implements it.
          && (standalone || type.getClassLoader() == beanClass.getClassLoader())) {
        report.add(
            Code.RUNS_SYNCHRONOUSLY,
            subject.get(),
            "it has Fault Tolerance's @Asynchronous, and this runtime has no implementation of"
                + " that, so calls are synchronous",
            "Replace the annotation with @Async, or add a Fault Tolerance implementation");
      }
    }
  }
}
