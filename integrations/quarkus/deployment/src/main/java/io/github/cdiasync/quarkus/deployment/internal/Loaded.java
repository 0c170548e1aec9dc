package io.github.cdiasync.quarkus.deployment.internal;
import org.jspecify.annotations.Nullable;
import java.lang.reflect.AnnotatedElement;
import java.util.HashSet;
import java.lang.reflect.Member;
import java.lang.annotation.Annotation;
import jakarta.enterprise.inject.Default;
import java.util.Set;
import java.util.List;
import jakarta.enterprise.inject.literal.NamedLiteral;
import java.util.Optional;
import java.util.stream.Stream;
import jakarta.enterprise.inject.Any;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.inject.Named;
import java.lang.reflect.Executable;
import io.quarkus.arc.processor.DotNames;
import org.jboss.jandex.AnnotationInstance;
import org.jboss.jandex.MethodInfo;
import org.jboss.jandex.MethodParameterInfo;
import org.jboss.jandex.FieldInfo;
import org.jboss.jandex.AnnotationTarget;
import org.jboss.jandex.DotName;

/** Finds by reflection what the index of a build describes. No class is initialised. */
final class Loaded {
  private Loaded() {}

  /** {@code Object} for a primitive type, a type variable or a class that is missing. */
  static Class<?> type(DotName name) {
    return Reflection.load(name.toString(), Thread.currentThread().getContextClassLoader())
        .orElse(Object.class);
  }

  /** The field, method or constructor; for a parameter, the one that declares it. */
  static Optional<Member> member(@Nullable AnnotationTarget target) {
    try {
      if (target instanceof FieldInfo field) {
        return Optional.of(type(field.declaringClass().name()).getDeclaredField(field.name()));
      }
      return target instanceof MethodParameterInfo parameter
          ? executable(parameter.method())
          : target instanceof MethodInfo method ? executable(method) : Optional.empty();
    } catch (NoSuchFieldException | LinkageError generatedOrIncomplete) {
      return Optional.empty();
    }
  }

  private static Optional<Member> executable(MethodInfo method) {
    Class<?> declarer = type(method.declaringClass().name());
    List<String> parameters = method.parameterTypes().stream().map(type -> type.name().toString()).toList();
    return Stream.<Executable>of(
            method.isConstructor() ? declarer.getDeclaredConstructors() : declarer.getDeclaredMethods())
        .filter(each -> method.isConstructor() || each.getName().equals(method.name()))
        .filter(each -> each.isSynthetic() == method.isSynthetic())
        .filter(each -> Stream.of(each.getParameterTypes()).map(Class::getName).toList().equals(parameters))
        .map(Member.class::cast)
        .findFirst();
  }

  /** Leaves out a qualifier that is not built in, unless it is written at the given place. */
  static Set<Annotation> qualifiers(Set<AnnotationInstance> all, @Nullable AnnotatedElement place) {
    Set<Annotation> found = new HashSet<>();
    for (AnnotationInstance each : all) {
      if (each.name().equals(DotNames.NAMED)) {
        found.add(NamedLiteral.of(each.value() == null ? "" : each.value().asString()));
      }
      Stream.concat(
              Stream.of(Any.Literal.INSTANCE, Default.Literal.INSTANCE),
              Stream.of(place == null ? new Annotation[0] : place.getAnnotations()))
          .filter(known -> !(known instanceof Named))
          .filter(known -> known.annotationType().getName().equals(each.name().toString()))
          .forEach(found::add);
    }
    return found;
  }
}
