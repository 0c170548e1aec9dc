package io.github.cdiasync.durable.internal.format;

import jakarta.json.bind.annotation.JsonbDateFormat;
import jakarta.json.bind.annotation.JsonbNumberFormat;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.time.temporal.Temporal;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A field of an argument, read as the method's body would read it.
 *
 * @param parts the field and its accessors, any of which may have annotations
 */
record Property(Field field, Optional<Method> getter, List<AnnotatedElement> parts) {

  Property {
    getter =
        getter.filter(
            method -> !Modifier.isPublic(field.getModifiers()) && method.trySetAccessible());
  }

  /** Whether the application chose how this element is written or read. */
  static boolean hasOwnMapping(AnnotatedElement element) {
    return ParameterCheck.isCustomised(element)
        || element.isAnnotationPresent(JsonbTypeSerializer.class);
  }

  /**
   * False where the application asked for a change, such as a date format without seconds, and for
   * the fields that tools add to proxies, which have a dollar sign in their names.
   */
  boolean mustArriveUnchanged() {
    return !field.getName().contains("$")
        && parts.stream().noneMatch(Property::hasOwnMapping)
        && parts.stream().noneMatch(part -> part.isAnnotationPresent(JsonbTransient.class))
        && !isFormatted(JsonbDateFormat.class, Temporal.class, Date.class)
        && !isFormatted(JsonbNumberFormat.class, Number.class)
        && (getter.isPresent() || field.trySetAccessible());
  }

  private boolean isFormatted(Class<? extends Annotation> format, Class<?>... kinds) {
    Class<?> owner = field.getDeclaringClass();
    Class<?> held = innermost(field.getGenericType());
    return parts.stream().anyMatch(part -> part.isAnnotationPresent(format))
        || ((owner.isAnnotationPresent(format) || owner.getPackage().isAnnotationPresent(format))
            && Stream.of(kinds).anyMatch(kind -> kind.isAssignableFrom(held)));
  }

  /** {@code Long} for {@code Map<String, long[]>}. */
  private static Class<?> innermost(Type type) {
    if (type instanceof ParameterizedType generic && generic.getActualTypeArguments().length > 0) {
      Type[] arguments = generic.getActualTypeArguments();
      return innermost(arguments[arguments.length - 1]);
    }
    Class<?> raw = Types.raw(type);
    return raw.isArray()
        ? innermost(raw.getComponentType())
        : MethodType.methodType(raw).wrap().returnType();
  }

  @Nullable Object read(Object owner) {
    try {
      return getter.isPresent() ? getter.get().invoke(owner) : field.get(owner);
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(this + " cannot be read", failure);
    }
  }

  @Override
  public String toString() {
    return field.getDeclaringClass().getName() + "." + field.getName();
  }
}
