package io.github.cdiasync.durable.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.cdiasync.internal.text.Log;
import jakarta.json.Json;
import jakarta.json.JsonReader;
import jakarta.json.JsonReaderFactory;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import jakarta.json.bind.JsonbConfig;
import jakarta.json.bind.JsonbException;
import jakarta.json.bind.annotation.JsonbTypeInfo;
import jakarta.json.bind.config.BinaryDataStrategy;
import java.io.StringReader;
import java.lang.reflect.Type;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns arguments into JSON and back, by the declared types alone. A message names no class. */
public final class Arguments {
  private static final int MAX_CAUSES = 20;

  private final Jsonb jsonb = newMapper();
  private final JsonReaderFactory readers = Json.createReaderFactory(Map.of());
  private final JsonTypeCheck typeCheck = new JsonTypeCheck();
  private final Comparison comparison = new Comparison();
  final int maxBytes;
  final String sizeKey;

  /** Takes the most bytes for a call's arguments, and the key of that setting, for messages. */
  public Arguments(int maxBytes, String sizeKey) {
    this.maxBytes = maxBytes;
    this.sizeKey = sizeKey;
  }

  /** Nulls are written out. Otherwise such a field would come back with its initial value. */
  private static Jsonb newMapper() {
    return JsonbBuilder.create(
        new JsonbConfig().withNullValues(true).withBinaryDataStrategy(BinaryDataStrategy.BASE_64));
  }

  /** Reads a null. For that Yasson inspects the whole type, but creates no instance of it. */
  static Optional<String> whyUnreadable(Type type) {
    Jsonb trial = newMapper();
    try {
      var unused = trial.fromJson("null", type);
      return Optional.empty();
    } catch (RuntimeException | LinkageError | StackOverflowError failure) {
      return rootCause(failure).map(Throwable::toString);
    } finally {
      close(trial);
    }
  }

  /**
   * The JSON text of each argument.
   *
   * @throws IllegalArgumentException if they are too large, or one cannot be written
   */
  public List<String> write(String method, List<Type> types, @Nullable Object[] arguments) {
    List<String> texts = new ArrayList<>(arguments.length);
    long bytes = 0;
    for (int i = 0; i < arguments.length; i++) {
      String text = write(method, i, types.get(i), arguments[i]);
      bytes += text.getBytes(UTF_8).length;
      texts.add(text);
    }
    if (bytes > maxBytes) {
      throw new IllegalArgumentException(
          (method + " was not sent: its arguments take " + bytes + " bytes as JSON, and ")
              + (sizeKey + " allows " + maxBytes)
              + ". Store the data and pass its id, or raise that setting.");
    }
    return texts;
  }

  private String write(String method, int index, Type type, @Nullable Object argument) {
    if (argument == null) {
      return "null";
    }
    try {
      // Given the abstract type, Yasson would not write which subtype the value has.
      boolean listsSubtypes = Types.raw(type).isAnnotationPresent(JsonbTypeInfo.class);
      return jsonb.toJson(argument, listsSubtypes ? argument.getClass() : type);
    } catch (RuntimeException | StackOverflowError failure) {
      String hint = "Look for a cycle, a number that is not finite, or a getter that throws.";
      throw new IllegalArgumentException(
          (method + " was not sent: argument " + (index + 1) + " cannot be written as JSON. ")
              + advice(failure, hint),
          failure);
    }
  }

  /**
   * The hint, unless JSON-B failed on a date. Yasson writes a {@code java.sql.Date} in a form that
   * it cannot parse as a {@code java.util.Date}, and a {@code java.sql.Time} throws when written.
   */
  static String advice(Throwable failure, String hint) {
    Throwable root = rootCause(failure).orElse(failure);
    boolean inSqlDate =
        Stream.of(root.getStackTrace())
            .limit(1)
            .anyMatch(at -> at.getClassName().startsWith("java.sql."));
    return inSqlDate || root instanceof DateTimeParseException
        ? "Look for a java.sql.Date or java.sql.Time where a java.util.Date is declared, and pass"
            + " new java.util.Date(value.getTime()) instead. Otherwise check each @JsonbDateFormat."
        : hint;
  }

  /** Reads the text back, and returns what the copy lacks of the sent value; null if nothing. */
  Comparison.@Nullable Loss lossIn(@Nullable Object sent, String text, Type type) {
    return comparison.ofArgument(sent, read(text, type));
  }

  public @Nullable Object[] read(List<Type> types, List<String> texts) throws UnreadableMessage {
    if (texts.size() != types.size()) {
      throw UnreadableMessage.malformed(
          "it has " + texts.size() + " argument(s), and the method takes " + types.size(), null);
    }
    @Nullable Object[] arguments = new Object[texts.size()];
    for (int i = 0; i < arguments.length; i++) {
      Type type = types.get(i);
      try {
        arguments[i] = read(texts.get(i), type);
      } catch (RuntimeException | StackOverflowError failure) {
        throw wrongType(i, type, failure);
      }
      if (Types.raw(type).isPrimitive() && texts.get(i).equals("null")) {
        throw wrongType(i, type, null);
      }
    }
    return arguments;
  }

  private @Nullable Object read(String text, Type type) {
    try (JsonReader reader = readers.createReader(new StringReader(text))) {
      if (!typeCheck.fits(type, reader.readValue())) {
        throw new JsonbException("A value is of another kind than its type, or too large for it");
      }
    }
    return jsonb.fromJson(text, type);
  }

  private static UnreadableMessage wrongType(int index, Type type, @Nullable Throwable cause) {
    // Only the class of the root cause: any message may quote the argument.
    String why = rootCause(cause).map(root -> " (" + root.getClass().getName() + ")").orElse("");
    return UnreadableMessage.malformed(
        "argument " + (index + 1) + " cannot be read as " + type.getTypeName() + why, cause);
  }

  private static Optional<Throwable> rootCause(@Nullable Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .reduce((outer, inner) -> inner);
  }

  public void close() {
    close(jsonb);
  }

  private static void close(Jsonb jsonb) {
    try {
      jsonb.close();
    } catch (Exception failure) {
      Log.debug("JSON-B did not close cleanly", failure);
    }
  }
}
