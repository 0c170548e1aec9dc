package io.github.cdiasync.extension.internal.resolve;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the key that {@link KeyReader} would read, from parts that an operator gives. */
public final class KeyParser {
  /** The types that a key's parts may have, beside enums and whole numbers. */
  static final Map<Class<?>, Function<String, Object>> VALUES =
      Map.of(
          String.class, text -> text,
          UUID.class, UUID::fromString,
          LocalDate.class, LocalDate::parse,
          LocalDateTime.class, LocalDateTime::parse,
          YearMonth.class, YearMonth::parse,
          Instant.class, Instant::parse);

  private KeyParser() {}

  /**
   * Takes the type of each parameter's share of the key.
   *
   * @throws IllegalArgumentException if the parts do not fit; it names no value
   */
  static @Nullable Object parse(List<Class<?>> types, List<@Nullable Object> parts) {
    List<Class<?>> wanted = types.stream().flatMap(KeyParser::leaves).toList();
    List<@Nullable String> texts = new ArrayList<>();
    if (wanted.size() > 1 && parts.size() == 1 && parts.get(0) instanceof String asShown) {
      texts.addAll(List.of(asShown.replaceAll("[\\[\\]]", "").split(", ?", -1)));
    } else {
      parts.forEach(part -> flatten(part, texts));
    }
    String fix =
        "its key is " + wanted.stream().map(Class::getSimpleName).collect(Collectors.joining(", "));
    if (texts.size() != wanted.size()) {
      throw new IllegalArgumentException(fix + ", and " + texts.size() + " part(s) were given");
    }
    try {
      Iterator<@Nullable String> next = texts.iterator();
      return types.size() == 1 ? build(types.get(0), next) : build(types.stream(), next);
    } catch (IllegalArgumentException | DateTimeException quotesTheValue) {
      throw new IllegalArgumentException(fix + ", and the given one cannot be read as that");
    }
  }

  private static Stream<Class<?>> components(Class<?> record) {
    return Arrays.stream(record.getRecordComponents()).map(RecordComponent::getType);
  }

  private static Stream<Class<?>> leaves(Class<?> type) {
    return type.isRecord() ? components(type).flatMap(KeyParser::leaves) : Stream.of(type);
  }

  private static void flatten(@Nullable Object part, List<@Nullable String> texts) {
    if (part instanceof Record) {
      for (RecordComponent component : part.getClass().getRecordComponents()) {
        try {
          Method accessor = component.getAccessor();
          accessor.setAccessible(true);
          flatten(accessor.invoke(part), texts);
        } catch (ReflectiveOperationException failed) {
          throw new IllegalArgumentException(
              "the given key's " + component.getName() + " cannot be read", failed);
        }
      }
    } else {
      texts.add(
          part instanceof Enum<?> constant
              ? constant.name()
              : part == null ? null : part.toString());
    }
  }

  private static List<@Nullable Object> build(
      Stream<Class<?>> types, Iterator<@Nullable String> texts) {
    List<@Nullable Object> parts = new ArrayList<>();
    types.forEachOrdered(type -> parts.add(build(type, texts)));
    return parts;
  }

  private static @Nullable Object build(Class<?> type, Iterator<@Nullable String> texts) {
    if (type.isRecord()) {
      return build(components(type), texts);
    }
    String text = texts.next();
    if (text == null || type == String.class) {
      return text;
    }
    if (type.isEnum()) {
      return Arrays.stream(type.getEnumConstants())
          .filter(
              constant ->
                  ((Enum<?>) constant).name().equals(text) || constant.toString().equals(text))
          .findFirst()
          .orElseThrow(IllegalArgumentException::new);
    }
    return VALUES.getOrDefault(type, Long::valueOf).apply(text.strip());
  }
}
