package io.github.cdiasync.durable.internal.format;

import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonStructure;
import jakarta.json.JsonValue;
import jakarta.json.bind.annotation.JsonbSubtype;
import jakarta.json.bind.annotation.JsonbTypeInfo;
import java.lang.invoke.MethodType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Tells whether JSON that JSON-B would accept really is a value of the type. Yasson reads {@code
 * 9999999999} and {@code [1, 2]} as some {@code int}, and {@code "yes"} as {@code false}, so a call
 * that waited while its parameter's type was changed would run with another argument.
 */
final class JsonTypeCheck {
  private static final Map<Class<?>, Function<BigDecimal, Number>> WHOLE =
      Map.of(
          Byte.class, BigDecimal::byteValueExact,
          Short.class, BigDecimal::shortValueExact,
          Integer.class, BigDecimal::intValueExact,
          Long.class, BigDecimal::longValueExact,
          BigInteger.class, BigDecimal::toBigIntegerExact);

  private final Map<Type, Map<String, Type>> properties = new ConcurrentHashMap<>();

  /** A type with its own adapter or deserializer always fits. */
  boolean fits(Type type, JsonValue json) {
    Class<?> raw = Types.raw(type);
    if (json.getValueType() == JsonValue.ValueType.NULL
        || JsonValue.class.isAssignableFrom(raw)
        || ParameterCheck.isCustomised(raw)) {
      return true;
    }
    if (ParameterCheck.isValue(raw)) {
      return fitsValue(MethodType.methodType(raw).wrap().returnType(), json);
    }
    if (raw.isArray()) {
      return !(json instanceof JsonArray items) || allFit(raw.getComponentType(), items);
    }
    if (type instanceof ParameterizedType generic && raw.getPackageName().equals("java.util")) {
      Type[] arguments = generic.getActualTypeArguments();
      Type held = arguments[arguments.length - 1];
      if (raw == Optional.class) {
        return fits(held, json);
      }
      return arguments.length == 2
          ? !(json instanceof JsonObject entries) || allFit(held, entries.values())
          : !(json instanceof JsonArray items) || allFit(held, items);
    }
    return !(json instanceof JsonObject members) || fitsClass(type, raw, members);
  }

  private boolean allFit(Type type, Collection<JsonValue> values) {
    return values.stream().allMatch(value -> fits(type, value));
  }

  private static boolean fitsValue(Class<?> boxed, JsonValue json) {
    if (boxed == Boolean.class) {
      return json.equals(JsonValue.TRUE) || json.equals(JsonValue.FALSE);
    }
    if (boxed == Character.class) {
      return json instanceof JsonString text && text.getString().length() == 1;
    }
    Function<BigDecimal, Number> exactly = WHOLE.get(boxed);
    if (exactly != null && json instanceof JsonNumber number) {
      try {
        var unused = exactly.apply(number.bigDecimalValue());
      } catch (ArithmeticException lossy) {
        return false;
      }
    }
    return !(json instanceof JsonStructure);
  }

  private boolean fitsClass(Type type, Class<?> raw, JsonObject members) {
    JsonbTypeInfo info = raw.getAnnotation(JsonbTypeInfo.class);
    if (info != null) {
      for (JsonbSubtype subtype : info.value()) {
        if (subtype.type() != raw && subtype.alias().equals(members.getString(info.key(), ""))) {
          return fits(subtype.type(), members);
        }
      }
    }
    return properties.computeIfAbsent(type, JsonbProperties::plainProperties).entrySet().stream()
        .allMatch(
            each -> fits(each.getValue(), members.getOrDefault(each.getKey(), JsonValue.NULL)));
  }
}
