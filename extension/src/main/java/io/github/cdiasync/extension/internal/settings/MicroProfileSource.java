package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.internal.text.Names;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.eclipse.microprofile.config.ConfigValue;
import org.eclipse.microprofile.config.spi.ConfigProviderResolver;

/** MicroProfile Config, which has the system properties and the environment among its sources. */
final class MicroProfileSource implements Source {
  private final Config config;
  private final Report report;
  private final Set<String> keys = new HashSet<>();

  /** Each key of the active profile, with its name as it is listed. */
  private final Map<String, String> profileKeys = new HashMap<>();

  private MicroProfileSource(Config config, Report report) {
    this.config = config;
    this.report = report;
    config.getPropertyNames().forEach(keys::add);
    // SmallRye takes the active profile's prefix off the names that it lists. Payara does not.
    for (String profile :
        Format.items(config.getOptionalValue(Config.PROFILE, String.class).orElse(""))) {
      String prefix = "%" + profile + ".";
      String inEnvironment = Setting.environmentName(prefix);
      keys.stream()
          .filter(key -> key.startsWith(prefix) || key.startsWith(inEnvironment))
          .forEach(key -> profileKeys.put(key.substring(prefix.length()), key));
    }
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
      return Optional.ofNullable(text == null ? raw : text)
          .map(found -> new Setting(key, found, origin, true));
    } catch (RuntimeException broken) {
      unreadable(report, "setting " + Names.quote(key) + " (from MicroProfile Config)", broken);
      return Optional.empty();
    }
  }

  /** To MicroProfile Config an empty value is no value, but the key is still listed. */
  @Override
  public Optional<Setting> findEmpty(String key) {
    return isListedAndEmpty(key) || isListedAndEmpty(Setting.environmentName(key))
        ? Optional.of(new Setting(key, "", "MicroProfile Config", true))
        : Optional.empty();
  }

  private boolean isListedAndEmpty(String name) {
    String listed = profileKeys.getOrDefault(name, name);
    return keys.contains(listed) && find(listed).isEmpty();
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
    return keys;
  }

  @Override
  public Collection<String> profileKeys() {
    return profileKeys.keySet();
  }
}
