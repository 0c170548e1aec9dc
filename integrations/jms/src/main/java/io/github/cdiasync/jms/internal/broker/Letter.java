package io.github.cdiasync.jms.internal.broker;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A message, apart from any session.
 *
 * @param text null if it is not a text message
 * @param properties the application's, without those of the broker
 * @param redeliveries how often the broker has handed it out before
 */
public record Letter(@Nullable String text, Map<String, Object> properties, int redeliveries) {
  /** The method's name again, for selectors. */
  public static final String METHOD = "cdiAsyncMethod";

  /** The number of the attempt to make; 1 if absent. */
  public static final String ATTEMPT = "cdiAsyncAttempt";

  /** When a node first could not run it, in milliseconds since 1970. */
  public static final String UNKNOWN_SINCE = "cdiAsyncUnknownSince";

  /** How many deliveries in a row were cut off, before a node sent this copy. */
  private static final String CUT_OFFS = "cdiAsyncCutOffs";

  /** By default Artemis takes a message away after its tenth delivery, and may discard it. */
  public static final int MOST_CUT_OFFS = 9;

  /** Why it is a dead letter. */
  static final String REASON = "cdiAsyncReason";

  public static Letter of(String method, String text) {
    return new Letter(text, Map.of(METHOD, method), 0);
  }

  /** A positive number from a property, which a broker's console may have turned into text. */
  public long number(String property, long fallback) {
    Object value = properties.get(property);
    try {
      long number = value == null ? 0 : Long.parseLong(value.toString());
      return number > 0 ? number : fallback;
    } catch (NumberFormatException notOurs) {
      return fallback;
    }
  }

  /** How many deliveries in a row have ended with no acknowledgement. */
  public long cutOffs() {
    return Math.min(number(CUT_OFFS, 0), Integer.MAX_VALUE) + redeliveries;
  }

  /** A copy for the queue, of a call that has not run. Its cut-offs still count. */
  public Forward postponed(long attempt, Duration delay) {
    Map<String, Object> changed = new HashMap<>(only(ATTEMPT, attempt).properties());
    changed.put(CUT_OFFS, cutOffs());
    return new Forward(new Letter(text, changed, 0), false, delay);
  }

  /** A copy for the queue, from a node that knows the method. */
  public Forward again(long attempt, Duration delay) {
    return new Forward(only(ATTEMPT, attempt), false, delay);
  }

  /** A copy for the queue, from a node that cannot run it. The attempts so far still count. */
  public Forward passedOn(long since, Duration delay) {
    Map<String, Object> changed = new HashMap<>(properties);
    changed.put(UNKNOWN_SINCE, since);
    changed.remove(REASON);
    return new Forward(new Letter(text, changed, 0), false, delay);
  }

  /** A copy for the dead-letter queue. Moved back as it is, it starts afresh. */
  public Forward dead(String reason) {
    return new Forward(only(REASON, reason), true, Duration.ZERO);
  }

  private Letter only(String property, Object value) {
    Map<String, Object> changed = new HashMap<>(properties);
    changed.remove(ATTEMPT);
    changed.remove(CUT_OFFS);
    changed.remove(UNKNOWN_SINCE);
    changed.remove(REASON);
    changed.put(property, value);
    return new Letter(text, changed, 0);
  }

  /** The text holds arguments, which must not reach a log. */
  @Override
  public String toString() {
    return "a message";
  }

  /** What is sent in the place of a letter, in the transaction that acknowledges it. */
  public record Forward(Letter letter, boolean dead, Duration delay) {}
}
