package io.github.cdiasync.extension.internal.selfcalls.woven;

import java.io.Serializable;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The private field that the weaver adds to a class, to hold an instance's {@link BeanLink}. */
public final class LinkField {

  /** The field's name. Its type is {@code Object}. */
  public static final String NAME = "cdiasync$link";

  /** A cache kept by each class itself. It holds only JDK types, so it pins no class loader. */
  private static final ClassValue<Optional<Field>> NEAREST =
      new ClassValue<>() {
        @Override
        protected Optional<Field> computeValue(Class<?> type) {
          return find(type);
        }
      };

  private LinkField() {}

  /** Whether instances of the class have the field, and we may use it. */
  public static boolean existsIn(Class<?> type) {
    return find(type).isPresent();
  }

  /** Links an instance that has the field, and returns the keys of its woven calls until now. */
  public static Set<String> link(Object instance, BeanLink link) {
    Field field = NEAREST.get(instance.getClass()).orElseThrow();
    synchronized (field) { // A thread that the constructor started may be noting a call.
      Object held = get(field, instance);
      set(field, instance, link);
      return held instanceof EarlyCalls early ? early.keys : Set.of();
    }
  }

  /** Remembers a call on an instance that the container is still constructing. */
  static void noteEarlyCall(Object instance, String key) {
    Field field = NEAREST.get(instance.getClass()).orElse(null);
    if (field == null) {
      return;
    }
    synchronized (field) {
      if (get(field, instance) == null) {
        set(field, instance, new EarlyCalls(new HashSet<>()));
      }
      if (get(field, instance) instanceof EarlyCalls early) {
        early.keys.add(key);
      }
    }
  }

  static @Nullable BeanLink read(Object instance) {
    Optional<Field> field = NEAREST.get(instance.getClass());
    return field.isPresent() && get(field.get(), instance) instanceof BeanLink link ? link : null;
  }

  private static @Nullable Object get(Field field, Object instance) {
    try {
      return field.get(instance);
    } catch (IllegalAccessException e) {
      throw new LinkageError("The field was made accessible", e);
    }
  }

  private static void set(Field field, Object instance, Object value) {
    try {
      field.set(instance, value);
    } catch (IllegalAccessException e) {
      throw new LinkageError("The field was made accessible", e);
    }
  }

  private static Optional<Field> find(Class<?> type) {
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        if (field.getName().equals(NAME) && field.trySetAccessible()) {
          return Optional.of(field);
        }
      }
    }
    return Optional.empty();
  }

  /** What the field holds before the link. */
  private record EarlyCalls(Set<String> keys) implements Serializable {}
}
