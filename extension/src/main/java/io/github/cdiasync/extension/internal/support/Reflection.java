package io.github.cdiasync.extension.internal.support;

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

  /** Whether code of the given loader can use the class. */
  public static boolean sees(@Nullable ClassLoader loader, Class<?> type) {
    try {
      return loader == type.getClassLoader()
          || Class.forName(type.getName(), false, loader) == type;
    } catch (ClassNotFoundException | LinkageError hidden) {
      return false;
    }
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
