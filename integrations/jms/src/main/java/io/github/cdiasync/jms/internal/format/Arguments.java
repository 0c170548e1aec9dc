package io.github.cdiasync.jms.internal.format;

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
  private final Fit fit = new Fit();
  private final Comparison comparison = new Comparison();
  private final int maxBytes;

  public Arguments(int maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** A null that was left out would come back as the field's initial value. */
  private static Jsonb newMapper() {
    return JsonbBuilder.create(
        new JsonbConfig().withNullValues(true).withBinaryDataStrategy(BinaryDataStrategy.BASE_64));
  }

  /** Yasson prepares to read all of a type even for a null, and creates no instance for that. */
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

  int maxBytes() {
    return maxBytes;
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
          method
              + " was not sent: its arguments take "
              + bytes
              + " bytes as JSON, and cdi-async.jms.max-argument-bytes allows "
              + maxBytes
              + ". Store the data and pass its id, or raise that setting.");
    }
    return texts;
  }

  private String write(String method, int index, Type type, @Nullable Object argument) {
    if (argument == null) {
      return "null";
    }
    try {
      // Told to write an abstract type, Yasson leaves out which subtype it is.
      boolean listsSubtypes = Types.raw(type).isAnnotationPresent(JsonbTypeInfo.class);
      return jsonb.toJson(argument, listsSubtypes ? argument.getClass() : type);
    } catch (RuntimeException | StackOverflowError failure) {
      throw new IllegalArgumentException(
          method
              + " was not sent: argument "
              + (index + 1)
              + " cannot be written as JSON. Look for a cycle, a number that is not finite, or a"
              + " getter that throws.",
          failure);
    }
  }

  /** What the value that is read from the text lacks of the one that was sent; null if nothing. */
  Comparison.@Nullable Loss lossIn(@Nullable Object sent, String text, Type type) {
    return comparison.ofArgument(sent, read(text, type));
  }

  public @Nullable Object[] read(List<Type> types, List<String> texts) throws Unreadable {
    if (texts.size() != types.size()) {
      throw Unreadable.malformed(
          "it has " + texts.size() + " argument(s), and the method takes " + types.size(), null);
    }
    @Nullable Object[] arguments = new Object[texts.size()];
    for (int i = 0; i < arguments.length; i++) {
      Type type = types.get(i);
      try {
        arguments[i] = read(texts.get(i), type);
      } catch (RuntimeException | StackOverflowError failure) {
        throw misfit(i, type, failure);
      }
      if (Types.raw(type).isPrimitive() && texts.get(i).equals("null")) {
        throw misfit(i, type, null);
      }
    }
    return arguments;
  }

  private @Nullable Object read(String text, Type type) {
    try (JsonReader reader = readers.createReader(new StringReader(text))) {
      if (!fit.fits(type, reader.readValue())) {
        throw new JsonbException("A value is of another kind than its type, or too large for it");
      }
    }
    return jsonb.fromJson(text, type);
  }

  private static Unreadable misfit(int index, Type type, @Nullable Throwable cause) {
    // Only the class of the root cause: any message may quote the argument.
    String why = rootCause(cause).map(root -> " (" + root.getClass().getName() + ")").orElse("");
    return Unreadable.malformed(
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
