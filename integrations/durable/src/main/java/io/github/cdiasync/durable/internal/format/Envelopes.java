package io.github.cdiasync.durable.internal.format;

import jakarta.json.JsonArray;
import jakarta.json.JsonException;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import jakarta.json.stream.JsonParser;
import jakarta.json.stream.JsonParserFactory;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes and reads format 1. Members that it does not know are ignored, so some can be added. */
public final class Envelopes {
  private static final int FORMAT = 1;

  /** Reading a message takes several times its size, and several are read at once. */
  private static final long MOST_CHARACTERS = Runtime.getRuntime().maxMemory() / 16;

  private final JsonProvider json = JsonProvider.provider();
  private final JsonParserFactory parsers = json.createParserFactory(Map.of());

  /** The arguments are JSON already, which a generator would have to parse again. */
  public String write(Envelope call) {
    StringJoiner members = new StringJoiner(",", "{", "}");
    members.add("\"format\":" + FORMAT);
    members.add("\"id\":" + json.createValue(call.id()));
    members.add("\"method\":" + json.createValue(call.method()));
    members.add("\"arguments\":[" + String.join(",", call.arguments()) + "]");
    if (!call.mdc().isEmpty()) {
      members.add("\"mdc\":" + object(call.mdc()));
    }
    if (!call.trace().isEmpty()) {
      members.add("\"trace\":" + object(call.trace()));
    }
    if (call.fromFailureObserver()) {
      members.add("\"fromFailureObserver\":true");
    }
    return escapeLoneSurrogates(members.toString());
  }

  /** A truncated string may end in half of a surrogate pair, which UTF-8 cannot encode. */
  private static String escapeLoneSurrogates(String text) {
    if (text.chars().noneMatch(c -> Character.isSurrogate((char) c))) {
      return text;
    }
    return Pattern.compile("\\p{Cs}")
        .matcher(text)
        .replaceAll(half -> "\\\\u" + Integer.toHexString(half.group().charAt(0)));
  }

  private JsonObject object(Map<String, String> fields) {
    return json.createObjectBuilder(new TreeMap<String, Object>(fields)).build();
  }

  public Envelope read(@Nullable String text) throws UnreadableMessage {
    JsonObject message = parse(text);
    if (!(message.get("format") instanceof JsonNumber format)
        || !format.isIntegral()
        || format.bigDecimalValue().signum() <= 0) {
      throw UnreadableMessage.malformed("its format is not a positive whole number", null);
    }
    if (format.bigDecimalValue().compareTo(BigDecimal.valueOf(FORMAT)) > 0) {
      throw UnreadableMessage.newer("its format is newer than " + FORMAT);
    }
    if (!(message.get("arguments") instanceof JsonArray arguments)) {
      throw UnreadableMessage.malformed("its arguments are not an array", null);
    }
    return new Envelope(
        name(message, "id"),
        name(message, "method"),
        arguments.stream().map(JsonValue::toString).toList(),
        fields(message.get("mdc")),
        fields(message.get("trace")),
        message.getBoolean("fromFailureObserver", false));
  }

  private JsonObject parse(@Nullable String text) throws UnreadableMessage {
    if (text == null) {
      throw UnreadableMessage.malformed("it is not a text message, or has no text", null);
    }
    if (text.length() > MOST_CHARACTERS) {
      throw UnreadableMessage.malformed(
          "it has " + text.length() + " characters, and this JVM's heap allows " + MOST_CHARACTERS,
          null);
    }
    try (JsonParser parser = parsers.createParser(new StringReader(text))) {
      parser.next();
      JsonObject message = parser.getObject();
      if (parser.hasNext()) { // A reader would drop what follows, which may be another call.
        throw new JsonException("More follows the object");
      }
      return message;
    } catch (RuntimeException | StackOverflowError failure) {
      throw UnreadableMessage.malformed("it is not a JSON object", failure);
    }
  }

  private static String name(JsonObject message, String member) throws UnreadableMessage {
    String name = message.getString(member, "");
    if (name.isEmpty() || name.length() > Envelope.LONGEST_NAME) {
      throw UnreadableMessage.malformed(
          "its " + member + " is not a string of 1 to " + Envelope.LONGEST_NAME + " characters",
          null);
    }
    return name;
  }

  /** Skips values that are not strings, since a damaged context should not stop the call. */
  private static Map<String, String> fields(@Nullable JsonValue member) {
    Map<String, String> fields = new HashMap<>();
    if (member instanceof JsonObject object) {
      object.forEach(
          (name, value) -> {
            if (value instanceof JsonString text) {
              fields.put(name, text.getString());
            }
          });
    }
    return fields;
  }
}
