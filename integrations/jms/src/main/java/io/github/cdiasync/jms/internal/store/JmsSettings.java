package io.github.cdiasync.jms.internal.store;

import io.github.cdiasync.durable.internal.delivery.DeliverySettings;
import io.github.cdiasync.extension.internal.settings.Format;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import java.time.Duration;

/** The settings under {@code cdi-async.jms.}, each with its default. */
record JmsSettings(
    String connectionFactory,
    String queue,
    String deadLetterQueue,
    int consumers,
    int maxAttempts,
    Duration retryDelay,
    Duration maxRetryDelay,
    int maxArgumentBytes,
    Duration unknownCallTimeout,
    Duration sendTimeout) {

  /** The queues' names have letters alone, since Open MQ allows neither dots nor hyphens. */
  static JmsSettings read(Settings settings) {
    return new JmsSettings(
        get(settings, "connection-factory", "", Format.TEXT),
        get(settings, "queue", "CdiAsyncCalls", Format.TEXT),
        get(settings, "dead-letter-queue", "CdiAsyncDeadLetters", Format.TEXT),
        get(settings, "consumers", 4, Format.atLeast(0)),
        get(settings, "max-attempts", 10, Format.atLeast(1)),
        get(settings, "retry-delay", Duration.ofSeconds(1), Format.DURATION),
        get(settings, "max-retry-delay", Duration.ofMinutes(10), Format.DURATION),
        get(settings, "max-argument-bytes", 1024 * 1024, Format.atLeast(1)),
        get(settings, "unknown-call-timeout", Duration.ofHours(1), Format.DURATION),
        get(settings, "send-timeout", Duration.ofSeconds(30), Format.POSITIVE_DURATION));
  }

  private static <T> T get(Settings settings, String name, T fallback, Format<T> format) {
    return settings.get(new Key<>(Key.Scope.APPLICATION, "jms." + name, fallback, format));
  }

  DeliverySettings forDelivery() {
    String sizeKey = "cdi-async.jms.max-argument-bytes";
    return new DeliverySettings(maxAttempts, retryDelay, maxRetryDelay, maxArgumentBytes, sizeKey);
  }
}
