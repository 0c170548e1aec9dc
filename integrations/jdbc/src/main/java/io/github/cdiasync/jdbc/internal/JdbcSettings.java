package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.durable.internal.delivery.DeliverySettings;
import io.github.cdiasync.extension.internal.settings.BadValue;
import io.github.cdiasync.extension.internal.settings.Format;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import java.time.Duration;

/** The settings under {@code cdi-async.jdbc.}, each with its default. */
record JdbcSettings(
    String datasource,
    String schema,
    String tablePrefix,
    Duration nodeTimeout,
    int consumers,
    int maxArgumentBytes) {
  static final String DEFAULT_PREFIX = "cdi_async_";

  static JdbcSettings read(Settings settings) {
    Format<Boolean> creates = Format.either("create", "validate");
    return new JdbcSettings(
        get(settings, "datasource", "", Format.TEXT),
        get(settings, "schema", "create", text -> creates.parse(text) ? "create" : "validate"),
        get(settings, "table-prefix", DEFAULT_PREFIX, JdbcSettings::prefix),
        get(settings, "node-timeout", Duration.ofMinutes(1), JdbcSettings::nodeTimeout),
        get(settings, "consumers", 16, Format.atLeast(0)),
        get(settings, "max-argument-bytes", 1024 * 1024, Format.atLeast(1)));
  }

  private static <T> T get(Settings settings, String name, T fallback, Format<T> format) {
    return settings.get(new Key<>(Key.Scope.APPLICATION, "jdbc." + name, fallback, format));
  }

  /** It becomes part of statements, and databases differ in what they do with case. */
  private static String prefix(String text) throws BadValue {
    if (!text.matches("[a-z][a-z0-9_]{0,39}")) {
      throw new BadValue(
          "cannot begin a table's name",
          "Write up to 40 small letters, digits and underscores, such as shop_async_");
    }
    return text;
  }

  private static Duration nodeTimeout(String text) throws BadValue {
    Duration timeout = Format.DURATION.parse(text);
    if (timeout.toSeconds() < 1) {
      throw new BadValue(
          "would take calls away from healthy nodes", "Write 1s or more, such as 1m");
    }
    return timeout;
  }

  /** Each method here has a retry policy of its own, so only the delay after a refusal is used. */
  DeliverySettings forDelivery() {
    Duration second = Duration.ofSeconds(1);
    return new DeliverySettings(
        10, second, Duration.ofMinutes(10), maxArgumentBytes, "cdi-async.jdbc.max-argument-bytes");
  }
}
