package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.MarkReader;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Finds other libraries' {@code @Asynchronous} annotations that nothing acts on. */
public final class InertAnnotations {
  private final boolean standalone;
  private final Map<Class<?>, AnnotatedType<?>> suspects = new ConcurrentHashMap<>();
  private final Queue<Bean<?>> beans = new ConcurrentLinkedQueue<>();
  private volatile boolean hasFaultTolerance;

  public InertAnnotations(boolean standalone) {
    this.standalone = standalone;
  }

  /** Takes a type in which something looks asynchronous. */
  public void suspect(AnnotatedType<?> type) {
    suspects.put(type.getJavaClass(), type);
  }

  /** Takes each bean that is made from a class. */
  public void note(Bean<?> bean) {
    if (bean instanceof jakarta.enterprise.inject.spi.Interceptor<?> interceptor) {
      // Most implementations bind their interceptor with an annotation of their own.
      if (bean.getBeanClass().getName().toLowerCase(Locale.ROOT).contains("faulttolerance")
          || Reflection.find(interceptor.getInterceptorBindings(), MarkReader.FAULT_TOLERANCE)
              .isPresent()) {
        hasFaultTolerance = true;
      }
    } else if (suspects.containsKey(bean.getBeanClass())) {
      beans.add(bean);
    }
  }

  /**
   * Reports the annotations of the beans in use.
   *
   * @param marked gives the methods of a class that this library deals with anyway
   */
  public void check(
      Predicate<Bean<?>> unused, Function<Class<?>, List<Declaration>> marked, Report report) {
    for (Bean<?> bean : beans) {
      Class<?> beanClass = bean.getBeanClass();
      AnnotatedType<?> type = suspects.get(beanClass);
      if (type == null || unused.test(bean)) {
        continue;
      }
      List<Declaration> ours = marked.apply(beanClass);
      if (ours.stream()
          .noneMatch(d -> d.classLevel() || d.find(MarkReader.FAULT_TOLERANCE).isPresent())) {
        check(type, beanClass, () -> Subject.of(beanClass.getName()), report);
      }
      for (AnnotatedMethod<?> method : type.getMethods()) {
        Method member = method.getJavaMember();
        if (!member.isSynthetic()
            && ours.stream().noneMatch(d -> d.method().getName().equals(member.getName()))) {
          check(method, beanClass, () -> Subject.of(beanClass, member), report);
        }
      }
    }
    beans.clear();
    suspects.clear();
  }

  private void check(
      Annotated place, Class<?> beanClass, Supplier<Subject> subject, Report report) {
    for (Annotation annotation : place.getAnnotations()) {
      Class<? extends Annotation> type = annotation.annotationType();
      if (type.getName().equals(MarkReader.JAVA_EE)) {
        report.add(
            Code.RUNS_SYNCHRONOUSLY,
            subject.get(),
            "nothing in Jakarta EE acts on @" + MarkReader.JAVA_EE + ", so calls are synchronous",
            "Import "
                + MarkReader.EJB
                + " instead. For plain beans, you can also add the old name to cdi-async.annotations");
      } else if (type.getName().equals(MarkReader.FAULT_TOLERANCE)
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
