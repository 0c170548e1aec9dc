package io.github.cdiasync.extension.internal.resolve;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Nearest;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.BadValue;
import io.github.cdiasync.internal.text.Names;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a call's key from its arguments. The key is an immutable value with {@code equals}: whole
 * numbers become {@code Long}, and records and several parameters become lists.
 */
public final class KeyReader {
  private static final Set<Class<?>> WHOLE_NUMBERS =
      Set.of(
          byte.class,
          short.class,
          int.class,
          long.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class);
  private static final String KINDS =
      "a string, a whole number, an enum, a UUID, a date, or a record of those";

  private final int[] parameters;
  private final List<Step> readers;
  private final List<Class<?>> types;

  private KeyReader(int[] parameters, List<Property> parts) {
    this.parameters = parameters;
    this.readers = parts.stream().map(Property::getter).toList();
    this.types = parts.stream().<Class<?>>map(Property::type).toList();
  }

  /** Empty if the method has no key, or one that is reported as bad. */
  static Optional<KeyReader> of(Declaration declared, Report report) {
    Map<Integer, Async.Key> keys = declared.companions().keys();
    if (keys.isEmpty()) {
      return Optional.empty();
    }
    List<Class<?>> types = new Hierarchy(declared.beanClass()).parameters(declared.method());
    List<Property> readers = new ArrayList<>();
    keys.forEach(
        (index, key) -> {
          try {
            String path = key.value().strip();
            readers.add(
                along(
                    types.get(index), path.isEmpty() ? List.of() : List.of(path.split("\\.", -1))));
          } catch (BadValue bad) {
            String cause = "its key in parameter " + (index + 1) + " " + bad.why();
            report.add(Code.BAD_PARAMETER, declared.subject(), cause, bad.fix());
          }
        });
    int[] parameters = keys.keySet().stream().mapToInt(Integer::intValue).toArray();
    return readers.size() == keys.size()
        ? Optional.of(new KeyReader(parameters, readers))
        : Optional.empty();
  }

  /**
   * The key of a call.
   *
   * @param method names the method in the exception
   * @throws RejectedExecutionException if an accessor throws
   */
  public @Nullable Object read(@Nullable Object[] arguments, Object method) {
    try {
      return read(arguments);
    } catch (ReflectiveOperationException failed) {
      Throwable cause = Objects.requireNonNullElse(failed.getCause(), failed);
      throw new RejectedExecutionException(
          method + " was refused: reading its key threw " + cause.getClass().getName(), cause);
    }
  }

  private @Nullable Object read(@Nullable Object[] arguments) throws ReflectiveOperationException {
    if (parameters.length == 1) {
      return readers.get(0).orNull(arguments[parameters[0]]);
    }
    @Nullable Object[] parts = new Object[parameters.length];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = readers.get(i).orNull(arguments[parameters[i]]);
    }
    return Arrays.asList(parts);
  }

  /**
   * The key with the given parts. Throws an {@code IllegalArgumentException} if they do not fit.
   */
  public @Nullable Object parse(List<@Nullable Object> parts) {
    return KeyParser.parse(types, parts);
  }

  private static Property along(Class<?> type, List<String> path) throws BadValue {
    if (path.isEmpty()) {
      return new Property(type, asKey(type, new HashSet<>()));
    }
    Property first = property(type, path.get(0));
    Property rest = along(first.type, path.subList(1, path.size()));
    return new Property(rest.type, first.getter.then(rest.getter));
  }

  private static Step asKey(Class<?> type, Set<Class<?>> enclosing) throws BadValue {
    if (WHOLE_NUMBERS.contains(type)) {
      return value -> value instanceof Long ? value : (Object) ((Number) value).longValue();
    }
    if (KeyParser.VALUES.containsKey(type) || type.isEnum()) {
      return value -> value;
    }
    if (!type.isRecord() || !enclosing.add(type)) {
      throw new BadValue(
          (enclosing.isEmpty() ? "is a " : "is a record with a ")
              + type.getSimpleName()
              + ", and a key is "
              + KINDS,
          "Pass an id, or name the property that holds one, as in @Async.Key(\"id\")");
    }
    List<Step> components = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      components.add(
          property(type, component.getName()).getter.then(asKey(component.getType(), enclosing)));
    }
    enclosing.remove(type);
    return record -> {
      List<@Nullable Object> values = new ArrayList<>(components.size());
      for (Step component : components) {
        values.add(component.read(record));
      }
      return values;
    };
  }

  private static Property property(Class<?> type, String name) throws BadValue {
    Map<String, Property> all = new TreeMap<>();
    for (Field field : type.getFields()) {
      if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
        all.put(field.getName(), new Property(field.getType(), field::get));
      }
    }
    Hierarchy hierarchy = new Hierarchy(type);
    for (Method method : type.getMethods()) {
      if (isGetter(method)) {
        Property property = new Property(hierarchy.returnType(method), method::invoke);
        all.put(method.getName(), property);
        if (method.getName().matches("get\\p{Lu}.*")) {
          all.put(
              Character.toLowerCase(method.getName().charAt(3)) + method.getName().substring(4),
              property);
        }
      }
    }
    Property found = all.get(name);
    if (found == null) {
      throw new BadValue(
          "names "
              + Names.quote(name)
              + ", and "
              + type.getSimpleName()
              + " has no such public getter or field",
          Nearest.to(name, all.keySet())
              .map(n -> "The nearest is " + Names.quote(n))
              .orElse("Add a public getter"));
    }
    return found;
  }

  private static boolean isGetter(Method method) {
    return method.getParameterCount() == 0
        && !method.isBridge()
        && !Modifier.isStatic(method.getModifiers())
        && !Declaration.isDeclaredByObject(method)
        && method.trySetAccessible();
  }

  private record Property(Class<?> type, Step getter) {}

  /** One step from a value to a key. Null stays null. */
  @FunctionalInterface
  private interface Step {
    @Nullable Object read(Object value) throws ReflectiveOperationException;

    default @Nullable Object orNull(@Nullable Object value) throws ReflectiveOperationException {
      return value == null ? null : read(value);
    }

    default Step then(Step next) {
      return value -> next.orNull(read(value));
    }
  }
}
