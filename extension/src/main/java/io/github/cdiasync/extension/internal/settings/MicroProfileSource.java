package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.internal.text.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.eclipse.microprofile.config.ConfigValue;
import org.eclipse.microprofile.config.spi.ConfigProviderResolver;

/** MicroProfile Config, which has the system properties and the environment among its sources. */
final class MicroProfileSource implements Source {
  private final Config config;
  private final Report report;

  private MicroProfileSource(Config config, Report report) {
    this.config = config;
    this.report = report;
  }

  /** Empty if only the API is there. A configuration that is there and broken is an error. */
  static Optional<Source> open(ClassLoader loader, Report report) {
    try {
      ConfigProviderResolver.instance();
    } catch (IllegalStateException noImplementation) {
      return Optional.empty();
    }
    try {
      return Optional.of(new MicroProfileSource(ConfigProvider.getConfig(loader), report));
    } catch (RuntimeException broken) {
      unreadable(report, "MicroProfile Config", broken);
      return Optional.empty();
    }
  }

  @Override
  public Optional<Setting> find(String key) {
    try {
      ConfigValue value = config.getConfigValue(key);
      String text = value.getValue();
      String raw = value.getRawValue();
      if (text == null && raw != null && !raw.isEmpty()) {
        text = config.getValue(key, String.class); // Throws, to say which expression is unresolved.
      }
      String origin = "MicroProfile Config source " + value.getSourceName();
      return Optional.ofNullable(text == null ? raw : text).map(t -> new Setting(key, t, origin));
    } catch (RuntimeException broken) {
      unreadable(report, "setting " + Names.quote(key) + " (from MicroProfile Config)", broken);
      return Optional.empty();
    }
  }

  private static void unreadable(Report report, String what, RuntimeException cause) {
    report.add(
        Code.BAD_SETTING,
        Subject.of(what),
        "it cannot be read: " + cause,
        "Correct it at its source");
  }

  @Override
  public Collection<String> keys() {
    List<String> keys = new ArrayList<>();
    config.getPropertyNames().forEach(keys::add);
    return keys;
  }
}
