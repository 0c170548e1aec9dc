package io.github.cdiasync.durable.internal.delivery;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * The settings that every store has.
 *
 * @param maxAttempts for methods that do not set their own
 * @param sizeKey the key that sets {@code maxArgumentBytes}, for messages
 */
public record DeliverySettings(
    int maxAttempts,
    Duration retryDelay,
    Duration maxRetryDelay,
    int maxArgumentBytes,
    String sizeKey) {

  /** The wait after a failed attempt. It doubles each time, up to the larger of the two delays. */
  Duration delayAfter(int attempt) {
    Duration delay = retryDelay;
    for (int i = 1; i < attempt && !delay.isZero() && delay.compareTo(maxRetryDelay) < 0; i++) {
      delay = Collections.min(List.of(delay.multipliedBy(2), maxRetryDelay));
    }
    return delay;
  }
}
