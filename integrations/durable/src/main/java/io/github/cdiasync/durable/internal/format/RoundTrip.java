package io.github.cdiasync.durable.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.cdiasync.durable.internal.format.Comparison.Loss;
import io.github.cdiasync.internal.text.Names;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a call's message and reads it as the node that runs it will, with this runtime's own
 * mapper and parser. So the caller gets an exception, and not a dead letter or a changed argument.
 */
public record RoundTrip(Envelopes envelopes, Arguments arguments) {
  /** What a message may take beyond the limit of its arguments, for its names and its context. */
  private static final int ALLOWANCE = 64 * 1024;

  /**
   * Returns the text of the message, if the call would arrive unchanged.
   *
   * @param method the class and method, for messages
   * @param sent the values that the call's arguments were written from
   * @throws IllegalArgumentException if it would not
   */
  public String check(String method, Envelope call, List<Type> types, @Nullable Object[] sent) {
    String refusal = method + " was not sent: ";
    String message = write(refusal, call);
    List<String> texts;
    try {
      texts = envelopes.read(message).arguments();
    } catch (UnreadableMessage unreadable) {
      throw new IllegalArgumentException(
          refusal
              + "its message cannot be read back. Look for a value that is very long, or nested"
              + " hundreds of levels deep. Store the data and pass its id.",
          unreadable);
    }
    for (int i = 0; i < sent.length; i++) {
      checkArgument(refusal + "argument " + (i + 1), types.get(i), sent[i], texts.get(i));
    }
    return message;
  }

  /** The context is measured first, so that a huge one is never copied. */
  private String write(String refusal, Envelope call) {
    long limit = (long) arguments.maxBytes + ALLOWANCE;
    if (context(call).mapToLong(RoundTrip::length).sum() <= limit) {
      String message = envelopes.write(call);
      if (message.getBytes(UTF_8).length <= limit) {
        return message;
      }
    }
    String largest =
        context(call)
            .max(Comparator.comparingLong(RoundTrip::length))
            .map(Map.Entry::getKey)
            .orElse("");
    throw new IllegalArgumentException(
        refusal
            + ("with the caller's MDC and trace, its message takes more than " + limit + " bytes,")
            + (" which is " + arguments.sizeKey + " and 64 KiB. The largest entry is ")
            + Names.quote(largest)
            + ". Remove that from the MDC before the call, or raise that setting.");
  }

  private static Stream<Map.Entry<String, String>> context(Envelope call) {
    return Stream.concat(call.mdc().entrySet().stream(), call.trace().entrySet().stream());
  }

  private static long length(Map.Entry<String, String> entry) {
    return (long) entry.getKey().length() + entry.getValue().length();
  }

  private void checkArgument(String refusal, Type type, @Nullable Object sent, String text) {
    Loss loss;
    try {
      loss = arguments.lossIn(sent, text, type);
    } catch (RuntimeException | StackOverflowError failure) {
      String hint =
          "Look for a subtype that @JsonbTypeInfo does not list, a constructor that throws, or a"
              + " generic record, which some mappers cannot read.";
      throw new IllegalArgumentException(
          refusal + " cannot be read back from its JSON. " + Arguments.advice(failure, hint),
          failure);
    }
    if (loss != null) {
      throw new IllegalArgumentException(refusal + describe(loss));
    }
  }

  /** Names classes and fields, and never a value. */
  private static String describe(Loss loss) {
    String where = loss.field() == null ? "" : ", in " + loss.field() + ",";
    if (loss.isSubclass()) {
      return where
          + (" is a " + Objects.requireNonNull(loss.sent()).getClass().getName())
          + ", and would arrive as a plain "
          + Objects.requireNonNull(loss.arrived()).getClass().getName()
          + ". Pass that class itself, or list its subclasses in @JsonbTypeInfo.";
    }
    String fix;
    if (loss.sent() instanceof Optional<?>) {
      fix = "In place of the Optional, use a plain value that may be null.";
    } else if (loss.sent() instanceof Map<?, ?>) {
      fix = "Look for a null key or value in the map.";
    } else if (loss.sent() instanceof Set<?>) {
      fix = "Look for a field of the set's elements that lacks a public getter or setter.";
    } else if (loss.field() == null) {
      fix = "Pass it as a string.";
    } else {
      fix =
          "Give the field a public getter and setter that change nothing, where the setter returns"
              + " void; or a @JsonbTypeAdapter. If it need not arrive, make it transient.";
    }
    return where + " would be lost or changed by this runtime's JSON-B. " + fix;
  }
}
