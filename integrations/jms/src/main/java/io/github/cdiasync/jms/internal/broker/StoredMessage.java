package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.durable.internal.delivery.Disposition;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A JMS message, independent of any session.
 *
 * @param id the broker's id for it; empty until it has been sent
 * @param text null if it is not a text message
 * @param properties the application's properties, without those of the broker
 * @param redeliveries how often the broker has delivered it before
 */
public record StoredMessage(
    String id, @Nullable String text, Map<String, Object> properties, int redeliveries) {
  /** The method's name again, for selectors. */
  public static final String METHOD = "cdiAsyncMethod";

  /** When a node first could not run the call, in milliseconds since 1970. */
  public static final String UNKNOWN_SINCE = "cdiAsyncUnknownSince";

  /** When a delayed call may start, in milliseconds since 1970. */
  public static final String DUE = "cdiAsyncDue";

  /** The number of the attempt to make; 1 if absent. */
  private static final String ATTEMPT = "cdiAsyncAttempt";

  /** How many deliveries in a row were cut off, before a node sent this copy. */
  private static final String CUT_OFFS = "cdiAsyncCutOffs";

  /** Why it is a dead letter. */
  public static final String REASON = "cdiAsyncReason";

  public StoredMessage(@Nullable String text, Map<String, Object> properties) {
    this("", text, properties, 0);
  }

  public int attempt() {
    long counted = Math.min(number(ATTEMPT, 1), Integer.MAX_VALUE);
    return (int) Math.min(counted + redeliveries, Integer.MAX_VALUE);
  }

  /** How many deliveries in a row have ended with no acknowledgement. */
  public long cutOffs() {
    return Math.min(number(CUT_OFFS, 0), Integer.MAX_VALUE) + redeliveries;
  }

  public long unknownSince(long now) {
    return Math.min(number(UNKNOWN_SINCE, now), now);
  }

  Duration timeUntilDue() {
    return Duration.ofMillis(Math.max(0, number(DUE, 0) - System.currentTimeMillis()));
  }

  /** A positive number from a property, which a broker's console may have turned into text. */
  private long number(String property, long fallback) {
    Object value = properties.get(property);
    try {
      long number = value == null ? 0 : Long.parseLong(value.toString());
      return number > 0 ? number : fallback;
    } catch (NumberFormatException notOurs) {
      return fallback;
    }
  }

  /**
   * The copy that replaces this message. A dead letter keeps no counts, so a replay starts at 1.
   */
  public StoredMessage successor(Disposition disposition) {
    Map<String, Object> changed = new HashMap<>(properties);
    changed.remove(REASON);
    if (disposition.kind() != Disposition.Kind.UNKNOWN) {
      changed.keySet().removeAll(Set.of(ATTEMPT, CUT_OFFS, UNKNOWN_SINCE));
    }
    switch (disposition.kind()) {
      case UNKNOWN -> changed.put(UNKNOWN_SINCE, unknownSince(System.currentTimeMillis()));
      case DEAD_LETTER -> changed.put(REASON, disposition.reason());
      case POSTPONE -> changed.putAll(Map.of(ATTEMPT, disposition.attempt(), CUT_OFFS, cutOffs()));
      default -> changed.put(ATTEMPT, disposition.attempt());
    }
    return new StoredMessage(text, changed);
  }

  /** The text holds arguments, which must not reach a log. */
  @Override
  public String toString() {
    return "a message";
  }

  /** What is sent in the place of a message, in the transaction that acknowledges it. */
  public record Forward(StoredMessage stored, boolean dead, Duration delay) {}
}
