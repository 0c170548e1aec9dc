package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.support.Reflection;
import java.lang.annotation.Annotation;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An instance of an annotation type with every member at its default. */
record QualifierLiteral(Class<? extends Annotation> type) implements InvocationHandler {

  static Annotation of(Class<? extends Annotation> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(), new Class<?>[] {type}, new QualifierLiteral(type)));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) {
    if (method.getDeclaringClass() == type) {
      return method.getDefaultValue();
    }
    return switch (method.getName()) {
      case "annotationType" -> type;
      case "equals" -> type.isInstance(arguments[0]) && hasDefaults((Annotation) arguments[0]);
      case "hashCode" -> members().mapToInt(QualifierLiteral::hash).sum();
      default -> "@" + type.getName();
    };
  }

  private Stream<Method> members() {
    return Arrays.stream(type.getDeclaredMethods()).filter(member -> !member.isSynthetic());
  }

  private boolean hasDefaults(Annotation other) {
    return members()
        .allMatch(
            member ->
                Objects.deepEquals(
                    member.getDefaultValue(),
                    Reflection.member(other, member.getName(), Object.class).orElse(null)));
  }

  /** As {@link Annotation#hashCode} says. The array around the value covers arrays of any type. */
  private static int hash(Method member) {
    int value = Arrays.deepHashCode(new Object[] {member.getDefaultValue()}) - 31;
    return (127 * member.getName().hashCode()) ^ value;
  }
}
