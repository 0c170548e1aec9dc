package io.github.cdiasync.extension.internal.support;

import jakarta.enterprise.inject.spi.Bean;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads classes and annotations by name, so that their APIs need not be present. */
public final class Reflection {
  private Reflection() {}

  /** Whether the type is, extends or implements the named one. */
  public static boolean isA(@Nullable Class<?> type, String name) {
    return type != null
        && (type.getName().equals(name)
            || isA(type.getSuperclass(), name)
            || Arrays.stream(type.getInterfaces()).anyMatch(face -> isA(face, name)));
  }

  public static Class<?> rawType(Type type) {
    if (type instanceof ParameterizedType parameterized) {
      return (Class<?>) parameterized.getRawType();
    }
    return type instanceof Class<?> raw ? raw : Object.class;
  }

  /** Whether the bean has an injection point of the type, or of a subtype. */
  public static boolean injects(Bean<?> bean, Class<?> type) {
    return bean.getInjectionPoints().stream()
        .anyMatch(point -> type.isAssignableFrom(rawType(point.getType())));
  }

  /** Whether code of the given loader can use the class. */
  public static boolean sees(@Nullable ClassLoader loader, Class<?> type) {
    return loader == type.getClassLoader() || load(type.getName(), loader).orElse(null) == type;
  }

  /** The named class, not initialised; empty if it cannot be loaded. */
  public static Optional<Class<?>> load(String name, @Nullable ClassLoader loader) {
    try {
      return Optional.of(Class.forName(name, false, loader));
    } catch (ClassNotFoundException | LinkageError absent) {
      return Optional.empty();
    }
  }

  /** The first of the annotations whose type has the name. */
  public static Optional<Annotation> first(Collection<Annotation> annotations, String name) {
    for (Annotation annotation : annotations) {
      if (annotation.annotationType().getName().equals(name)) {
        return Optional.of(annotation);
      }
    }
    return Optional.empty();
  }

  /** The named annotation, written directly or on one of the others, as on a stereotype. */
  public static Optional<Annotation> find(Collection<Annotation> annotations, String name) {
    Set<Class<?>> seen = new HashSet<>();
    Deque<Annotation> nearestFirst = new ArrayDeque<>(annotations);
    while (!nearestFirst.isEmpty()) {
      Annotation annotation = nearestFirst.remove();
      Class<? extends Annotation> type = annotation.annotationType();
      if (type.getName().equals(name)) {
        return Optional.of(annotation);
      }
      if (!type.getName().startsWith("java.") && seen.add(type)) {
        nearestFirst.addAll(List.of(type.getAnnotations()));
      }
    }
    return Optional.empty();
  }

  /** The value of an annotation's member, if it has one of that name and type. */
  public static <T> Optional<T> member(Annotation annotation, String name, Class<T> type) {
    try {
      Method member = annotation.annotationType().getMethod(name);
      member.trySetAccessible();
      return Optional.ofNullable(member.invoke(annotation))
          .filter(type::isInstance)
          .map(type::cast);
    } catch (NoSuchMethodException absent) {
      return Optional.empty();
    } catch (ReflectiveOperationException unreadable) {
      throw new IllegalStateException("Cannot read " + name + " of " + annotation, unreadable);
    }
  }
}
