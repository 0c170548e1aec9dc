package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.scan.Binder;
import io.quarkus.arc.processor.DotNames;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.DeploymentException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jboss.jandex.AnnotationTransformation;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.Declaration;
import org.jboss.jandex.MethodInfo;

/** Adds the interceptor bindings of the scanned classes to the build's view of them. */
final class Bindings implements AnnotationTransformation {
  private final Map<Declaration, List<Annotation>> byPlace = new HashMap<>();

  /**
   * A build has one description of a method for all the classes that inherit it. So the binding for
   * an inherited method goes on the class, whose other methods the interceptor then lets through.
   */
  void add(ClassInfo indexed, AnnotatedType<?> type, Binder binder) {
    for (MethodInfo method : indexed.methods()) {
      if (!method.isSynthetic() && Loaded.member(method).orElse(null) instanceof Method own) {
        byPlace.put(method, binder.bindingsOf(own));
      }
    }
    byPlace.put(
        indexed,
        type.getMethods().stream()
            .map(AnnotatedMethod::getJavaMember)
            .filter(method -> method.getDeclaringClass() != type.getJavaClass())
            .filter(method -> !overrides(type.getJavaClass(), method))
            .flatMap(method -> binder.bindingsOf(method).stream())
            .toList());
  }

  private static boolean overrides(Class<?> type, Method inherited) {
    Method runs = new Hierarchy(type).implementation(inherited);
    return runs.getDeclaringClass() == type;
  }

  /** Last, to see what the other extensions have added. */
  @Override
  public int priority() {
    return Integer.MIN_VALUE;
  }

  @Override
  public void apply(TransformationContext context) {
    if (context.hasAnnotation(Async.class)
        && !context.declaration().hasDeclaredAnnotation(Async.class)) {
      throw new DeploymentException(
          "Another extension adds @Async to "
              + context.declaration()
              + ". On Quarkus, cdi-async reads only what is written, so its calls would be synchronous. Write the annotation in the source.");
    }
    List<Annotation> bindings = byPlace.getOrDefault(context.declaration(), List.of());
    if (!bindings.isEmpty() && !context.declaration().hasDeclaredAnnotation(DotNames.PRODUCES)) {
      // Quarkus takes a method with a result and a qualifier, here its executor's, for a producer.
      context.remove(annotation -> annotation.name().equals(DotNames.PRODUCES));
    }
    for (Annotation binding : bindings) {
      if (!context.hasAnnotation(binding.annotationType())) {
        context.add(SyntheticBeans.indexed(binding));
      }
    }
  }
}
