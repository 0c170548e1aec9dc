package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.quarkus.internal.Reflected;
import io.quarkus.arc.processor.DotNames;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.literal.NamedLiteral;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Member;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.jandex.AnnotationInstance;
import org.jboss.jandex.AnnotationTarget;
import org.jboss.jandex.AnnotationValue;
import org.jboss.jandex.DotName;
import org.jboss.jandex.FieldInfo;
import org.jboss.jandex.MethodInfo;
import org.jboss.jandex.MethodParameterInfo;
import org.jspecify.annotations.Nullable;

/** Finds by reflection what the index of a build describes. No class is initialised. */
final class Loaded {
  private Loaded() {}

  /** {@code Object} for a primitive type, a type variable or a class that is missing. */
  static Class<?> type(DotName name) {
    return Reflection.load(name.toString(), Thread.currentThread().getContextClassLoader())
        .orElse(Object.class);
  }

  /**
   * Why reflection cannot read the class, if it cannot. Another extension may generate it, and a
   * library may have classes for an optional dependency.
   */
  static Optional<Throwable> failureToRead(DotName name) {
    try {
      AnnotatedType<?> type =
          Reflected.type(
              Class.forName(
                  name.toString(), false, Thread.currentThread().getContextClassLoader()));
      type.getMethods();
      type.getFields();
      return Optional.empty();
    } catch (ClassNotFoundException | LinkageError missing) {
      return Optional.of(missing);
    }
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
    List<String> parameters =
        method.parameterTypes().stream().map(type -> type.name().toString()).toList();
    return Stream.<Executable>of(
            method.isConstructor()
                ? declarer.getDeclaredConstructors()
                : declarer.getDeclaredMethods())
        .filter(each -> method.isConstructor() || each.getName().equals(method.name()))
        .filter(each -> each.isSynthetic() == method.isSynthetic())
        .filter(
            each ->
                Stream.of(each.getParameterTypes()).map(Class::getName).toList().equals(parameters))
        .map(Member.class::cast)
        .findFirst();
  }

  /** Takes each from the place where it is written, or else makes it. */
  static Set<Annotation> qualifiers(Set<AnnotationInstance> all, @Nullable AnnotatedElement place) {
    return all.stream().map(each -> qualifier(each, place)).collect(Collectors.toSet());
  }

  private static Annotation qualifier(
      AnnotationInstance indexed, @Nullable AnnotatedElement place) {
    if (indexed.name().equals(DotNames.NAMED)) {
      return NamedLiteral.of(indexed.value() == null ? "" : indexed.value().asString());
    }
    Class<? extends Annotation> type = type(indexed.name()).asSubclass(Annotation.class);
    return Stream.concat(
            Stream.of(Any.Literal.INSTANCE, Default.Literal.INSTANCE),
            Stream.of(place == null ? new Annotation[0] : place.getAnnotations()))
        .filter(type::isInstance)
        .findFirst()
        .orElseGet(() -> made(type, indexed));
  }

  /** Equal only to itself, since the checks compare qualifiers by their members. */
  private static Annotation made(Class<? extends Annotation> type, AnnotationInstance indexed) {
    InvocationHandler members =
        (proxy, member, arguments) ->
            switch (member.getName()) {
              case "annotationType" -> type;
              case "equals" -> proxy == arguments[0];
              case "hashCode" -> indexed.hashCode();
              case "toString" -> indexed.toString();
              default -> {
                AnnotationValue value = indexed.value(member.getName());
                yield value == null
                    ? member.getDefaultValue()
                    : valueOf(value, member.getReturnType());
              }
            };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, members));
  }

  private static Object valueOf(AnnotationValue value, Class<?> type) {
    return switch (value.kind()) {
      case CLASS -> type(value.asClass().name());
      case ENUM ->
          Stream.of(type.getEnumConstants())
              .filter(each -> ((Enum<?>) each).name().equals(value.asEnum()))
              .findFirst()
              .orElseThrow();
      default -> value.value();
    };
  }
}
