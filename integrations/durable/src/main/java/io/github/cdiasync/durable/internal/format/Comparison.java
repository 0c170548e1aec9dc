package io.github.cdiasync.durable.internal.format;

import jakarta.json.JsonNumber;
import jakarta.json.JsonValue;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares an argument with the copy that came back from JSON, field by field. An application's
 * {@code equals} is not used, since it may be missing or may compare only an id.
 */
final class Comparison {
  private static final List<Object> ABSENT =
      List.of(
          Optional.empty(),
          OptionalInt.empty(),
          OptionalLong.empty(),
          OptionalDouble.empty(),
          JsonValue.NULL);

  private final Map<Class<?>, Layout> layouts = new ConcurrentHashMap<>();

  /**
   * The first thing that the copy lacks.
   *
   * @param field the innermost field that holds it; null if no field does
   */
  record Loss(@Nullable Property field, @Nullable Object sent, @Nullable Object arrived) {

    boolean isSubclass() {
      return sent != null
          && arrived != null
          && ParameterCheck.isApplications(arrived.getClass())
          && sent.getClass() != arrived.getClass()
          && arrived.getClass().isInstance(sent);
    }
  }

  /** What must be compared in the instances of one class. */
  private record Layout(boolean hasOwnMapping, boolean isBean, List<Property> properties) {}

  /** Null if the copy has all that was sent. The argument itself must also keep its class. */
  @Nullable Loss ofArgument(@Nullable Object sent, @Nullable Object arrived) {
    Loss whole = new Loss(null, sent, arrived);
    return sent != null && whole.isSubclass() && layout(sent).isBean
        ? whole
        : compare(null, sent, arrived);
  }

  private @Nullable Loss compare(
      @Nullable Property field, @Nullable Object sent, @Nullable Object arrived) {
    if (sent == null) {
      return arrived == null || isAbsent(arrived) ? null : new Loss(field, null, arrived);
    }
    Layout layout = layout(sent);
    if (layout.hasOwnMapping) {
      return null;
    }
    Loss whole = new Loss(field, sent, arrived);
    if (arrived == null) {
      return whole;
    }
    if (layout.isBean) {
      return compareBeans(whole, sent, arrived);
    }
    if (sent instanceof Map<?, ?> these && arrived instanceof Map<?, ?> those) {
      return compareMaps(whole, these, those);
    }
    Collection<?> these = elements(sent);
    Collection<?> those = elements(arrived);
    if (these == null || those == null) {
      return Objects.deepEquals(normalised(sent), normalised(arrived)) ? null : whole;
    }
    if (these.size() != those.size()) {
      return whole;
    }
    return arrived instanceof Set<?>
        ? compareInAnyOrder(field, these, those)
        : compareInOrder(field, these, those);
  }

  /** A subclass that adds no field, such as a proxy, may arrive as its superclass. */
  private @Nullable Loss compareBeans(Loss whole, Object sent, Object arrived) {
    List<Property> properties = layout(arrived).properties;
    if (!arrived.getClass().isInstance(sent)
        || layout(sent).properties.size() > properties.size()) {
      return whole;
    }
    for (Property property : properties) {
      Loss loss = compare(property, property.read(sent), property.read(arrived));
      if (loss != null) {
        return loss;
      }
    }
    return null;
  }

  private @Nullable Loss compareMaps(Loss whole, Map<?, ?> sent, Map<?, ?> arrived) {
    for (Map.Entry<?, ?> entry : sent.entrySet()) {
      Object key = entry.getKey();
      Loss loss =
          key != null && arrived.containsKey(key)
              ? compare(whole.field, entry.getValue(), arrived.get(key))
              : whole;
      if (loss != null) {
        return loss;
      }
    }
    return null;
  }

  private @Nullable Loss compareInOrder(
      @Nullable Property field, Collection<?> sent, Collection<?> arrived) {
    Iterator<?> copies = arrived.iterator();
    for (Object element : sent) {
      Loss loss = compare(field, element, copies.next());
      if (loss != null) {
        return loss;
      }
    }
    return null;
  }

  /** Pairs the elements by a hash of their contents, so that a large set takes linear time. */
  private @Nullable Loss compareInAnyOrder(
      @Nullable Property field, Collection<?> sent, Collection<?> arrived) {
    Map<Integer, Queue<Optional<?>>> unpaired = new HashMap<>();
    for (Object copy : arrived) {
      unpaired.computeIfAbsent(hash(copy), h -> new ArrayDeque<>(1)).add(Optional.ofNullable(copy));
    }
    for (Object element : sent) {
      Queue<Optional<?>> alike = unpaired.get(hash(element));
      if (alike == null || !removeCopy(element, alike.iterator())) {
        // To name the lost field, we need the copy of this element. Only equals can find it.
        return arrived.stream()
            .filter(copy -> Objects.equals(element, copy))
            .findFirst()
            .map(copy -> compare(field, element, copy))
            .orElse(new Loss(field, sent, arrived));
      }
    }
    return null;
  }

  private boolean removeCopy(@Nullable Object element, Iterator<Optional<?>> candidates) {
    while (candidates.hasNext()) {
      if (compare(null, element, candidates.next().orElse(null)) == null) {
        candidates.remove();
        return true;
      }
    }
    return false;
  }

  /** Equal for any two values that {@link #compare} finds no loss between. */
  private int hash(@Nullable Object value) {
    if (value == null || layout(value).hasOwnMapping) {
      return 0;
    }
    if (layout(value).isBean) {
      int hash = 0;
      for (Property property : layout(value).properties) {
        hash = 31 * hash + hash(property.read(value));
      }
      return hash;
    }
    Collection<?> elements = value instanceof Map<?, ?> map ? map.values() : elements(value);
    if (elements != null) {
      return elements.stream().mapToInt(this::hash).sum();
    }
    return isAbsent(value) ? 0 : Arrays.deepHashCode(new Object[] {normalised(value)});
  }

  /** JSON-B may read a null as one of these, which loses nothing. */
  private static boolean isAbsent(Object value) {
    return ABSENT.stream().anyMatch(absent -> absent.equals(value));
  }

  /** Null for what holds no elements, and for bytes, which are compared at once. */
  private static @Nullable Collection<?> elements(Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.stream().toList();
    }
    if (value.getClass().isArray() && !(value instanceof byte[])) {
      return IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList();
    }
    return value instanceof Collection<?> collection ? collection : null;
  }

  /** Removes what JSON does not keep: the sign of zero, a scale, the subclass of a date. */
  private static Object normalised(Object value) {
    if (value instanceof Double || value instanceof Float) {
      return ((Number) value).doubleValue() + 0.0;
    }
    if (value instanceof OptionalDouble optional && optional.isPresent()) {
      return optional.getAsDouble() + 0.0;
    }
    if (value instanceof JsonNumber number) {
      return number.bigDecimalValue().stripTrailingZeros();
    }
    if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros();
    }
    return value instanceof Date date ? millis(date) : value;
  }

  @SuppressWarnings("JavaUtilDate") // The dates of java.sql refuse toInstant.
  private static Long millis(Date date) {
    return date.getTime();
  }

  private Layout layout(Object value) {
    Layout known = layouts.get(value.getClass());
    return known != null ? known : layouts.computeIfAbsent(value.getClass(), Comparison::layoutOf);
  }

  private static Layout layoutOf(Class<?> type) {
    boolean hasOwnMapping = hasOwnMapping(type);
    boolean isBean =
        !hasOwnMapping
            && ParameterCheck.isApplications(type)
            && Stream.of(Collection.class, Map.class, JsonValue.class, Enum.class, Date.class)
                .noneMatch(kind -> kind.isAssignableFrom(type));
    List<Property> properties = isBean ? new JsonbProperties(type).properties() : List.of();
    return new Layout(
        hasOwnMapping, isBean, properties.stream().filter(Property::mustArriveUnchanged).toList());
  }

  private static boolean hasOwnMapping(@Nullable Class<?> type) {
    return type != null
        && (Property.hasOwnMapping(type)
            || hasOwnMapping(type.getSuperclass())
            || Stream.of(type.getInterfaces()).anyMatch(Comparison::hasOwnMapping));
  }
}
