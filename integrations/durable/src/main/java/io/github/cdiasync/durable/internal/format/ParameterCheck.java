package io.github.cdiasync.durable.internal.format;

import jakarta.json.JsonValue;
import jakarta.json.bind.annotation.JsonbSubtype;
import jakarta.json.bind.annotation.JsonbTypeAdapter;
import jakarta.json.bind.annotation.JsonbTypeDeserializer;
import jakarta.json.bind.annotation.JsonbTypeInfo;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Collection;
import java.util.Date;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;

/**
 * Finds at deployment the types whose values JSON-B would not bring back as they were. It knows
 * only the specification's main rules; {@link RoundTrip} tries each real value at its call.
 */
public final class ParameterCheck {
  private static final Set<Class<?>> KEYS =
      Set.of(String.class, Integer.class, Long.class, Short.class, BigInteger.class, UUID.class);

  private static final Set<Class<?>> VALUES =
      Set.of(
          Boolean.class,
          Byte.class,
          Character.class,
          Float.class,
          Double.class,
          BigDecimal.class,
          URI.class,
          OptionalInt.class,
          OptionalLong.class,
          OptionalDouble.class,
          Instant.class,
          Duration.class,
          Period.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          ZonedDateTime.class,
          OffsetDateTime.class,
          OffsetTime.class,
          ZoneId.class,
          ZoneOffset.class,
          Date.class);

  private static final Set<String> CONTAINERS =
      Set.of(
          "Optional",
          "Collection",
          "List",
          "ArrayList",
          "LinkedList",
          "Set",
          "HashSet",
          "LinkedHashSet",
          "SortedSet",
          "NavigableSet",
          "TreeSet",
          "EnumSet",
          "Queue",
          "Deque",
          "ArrayDeque",
          "Map",
          "HashMap",
          "LinkedHashMap",
          "SortedMap",
          "NavigableMap",
          "TreeMap");

  /** Ends the walk through a generic type that nests itself ever deeper. */
  private static final int DEEPEST = 50;

  private final Set<Type> seen = new HashSet<>();
  private boolean metClass;
  private boolean metAdapter;

  private ParameterCheck() {}

  /** Why values of the type would not come back from JSON; empty if they would. */
  public static Optional<String> obstacle(Type type) {
    try {
      new ParameterCheck().check(type, 0);
      return Optional.empty();
    } catch (Obstacle obstacle) {
      return Optional.of(String.valueOf(obstacle.getMessage()));
    }
  }

  /**
   * Why this runtime's mapper cannot read a type that has no {@link #obstacle}; empty if it can, or
   * does not tell before it sees a value. A type with an adapter is not tried, since the mapper
   * would create that, and the beans in it, during the deployment.
   */
  public static Optional<String> doubt(Type type) {
    ParameterCheck walk = new ParameterCheck();
    try {
      walk.check(type, 0);
    } catch (Obstacle reported) {
      return Optional.empty();
    }
    return walk.metAdapter || !walk.metClass ? Optional.empty() : Arguments.whyUnreadable(type);
  }

  static boolean isApplications(Class<?> type) {
    return !type.isPrimitive()
        && !type.isArray()
        && !type.isEnum()
        && !type.getName().startsWith("java.")
        && !type.getName().startsWith("javax.")
        && !type.getName().startsWith("jakarta.");
  }

  /** Whether the application reads this element with an adapter or a deserializer of its own. */
  static boolean isCustomised(AnnotatedElement element) {
    return element.isAnnotationPresent(JsonbTypeAdapter.class)
        || element.isAnnotationPresent(JsonbTypeDeserializer.class);
  }

  private void check(Type type, int depth) throws Obstacle {
    Class<?> raw = Types.raw(type);
    metAdapter |= isCustomised(raw);
    if (!seen.add(type) || depth > DEEPEST || isValue(raw) || isCustomised(raw)) {
      return;
    }
    if (type instanceof TypeVariable<?> || raw == Object.class) {
      throw new Obstacle(type, "does not say which class to read");
    } else if (type instanceof GenericArrayType) {
      throw new Obstacle(type, "is an array of a generic type");
    } else if (raw.isArray()) {
      check(raw.getComponentType(), depth + 1);
    } else if (raw.getPackageName().equals("java.util")
        && CONTAINERS.contains(raw.getSimpleName())) {
      checkContainer(type, depth);
    } else if (!isApplications(raw)) {
      throw new Obstacle(type, "has no faithful mapping in JSON-B");
    } else if (Collection.class.isAssignableFrom(raw) || Map.class.isAssignableFrom(raw)) {
      throw new Obstacle(type, "is not one of the JDK's collections");
    } else {
      checkClass(type, raw, depth);
    }
  }

  static boolean isValue(Class<?> type) {
    return type.isPrimitive()
        || type.isEnum()
        || KEYS.contains(type)
        || VALUES.contains(type)
        || JsonValue.class.isAssignableFrom(type);
  }

  private void checkContainer(Type type, int depth) throws Obstacle {
    if (!(type instanceof ParameterizedType generic)) {
      throw new Obstacle(type, "does not say what it holds");
    }
    Type[] held = generic.getActualTypeArguments();
    if (held.length == 2 && !KEYS.contains(Types.raw(held[0])) && !Types.raw(held[0]).isEnum()) {
      throw new Obstacle(type, "has keys that are not strings, whole numbers, UUIDs or enums");
    }
    check(held[held.length - 1], depth + 1);
  }

  private void checkClass(Type type, Class<?> raw, int depth) throws Obstacle {
    JsonbTypeInfo subtypes = raw.getAnnotation(JsonbTypeInfo.class);
    if (subtypes != null) {
      for (JsonbSubtype subtype : subtypes.value()) {
        check(subtype.type(), depth + 1);
      }
    }
    if (Modifier.isAbstract(raw.getModifiers())) {
      if (subtypes == null) {
        throw new Obstacle(type, "is abstract, and has no @JsonbTypeInfo to list its subtypes");
      }
      return;
    }
    Types types = new Types(type);
    JsonbProperties properties = new JsonbProperties(raw);
    metClass = true;
    metAdapter |= properties.hasCustomisedProperty();
    for (Type property : properties.propertyTypes()) {
      try {
        check(types.resolve(property), depth + 1);
      } catch (Obstacle inner) {
        throw new Obstacle(raw, "holds what cannot: " + inner.getMessage());
      }
    }
  }

  /** The first reason found why a type cannot be stored as JSON. */
  static final class Obstacle extends Exception {
    private static final long serialVersionUID = 1L;

    Obstacle(Type type, String why) {
      super(type.getTypeName() + " " + why, null, false, false);
    }
  }
}
