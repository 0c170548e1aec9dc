package io.github.cdiasync.extension.internal.selfcalls.woven;

import java.lang.reflect.Field;
import java.util.Optional;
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

  /** Links an instance that has the field. */
  public static void write(Object instance, BeanLink link) {
    try {
      NEAREST.get(instance.getClass()).orElseThrow().set(instance, link);
    } catch (IllegalAccessException e) {
      throw new LinkageError("The field was made accessible", e);
    }
  }

  static @Nullable BeanLink read(Object instance) {
    Optional<Field> field = NEAREST.get(instance.getClass());
    try {
      return field.isPresent() && field.get().get(instance) instanceof BeanLink link ? link : null;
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
}
