package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.internal.text.Names;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.eclipse.microprofile.config.ConfigValue;

/**
 * The settings whose values only the running application has, such as <code>${MAIL_THREADS}</code>.
 * The build leaves what depends on them to the start.
 */
final class LaterSettings {
  private static final Pattern OF_A_POOL = Pattern.compile("cdi-async\\.executor\\.(.+)\\.[^.]+");

  private final Config config = ConfigProvider.getConfig();

  /** Leaves our own such keys unset, but keeps their pools, which methods and beans name. */
  Setup setup() {
    Setup setup = new Setup();
    for (String key : config.getPropertyNames()) {
      if (key.startsWith("cdi-async.") && isUnresolved(key)) {
        setup.settings().putIfAbsent(key, "");
        Matcher pool = OF_A_POOL.matcher(key);
        if (pool.matches()) {
          setup.settings().put(Key.WAIT_WHEN_FULL.of(pool.group(1)), "reject");
        }
      }
    }
    return setup;
  }

  /** Drops the problems of the methods whose placeholders stand for such settings. */
  void excuse(Report report) {
    boolean mayNameAPool = report.has(Code.MISSING_PLACEHOLDER);
    for (String key : config.getPropertyNames()) {
      report.dropSubjects(
          problem ->
              (problem.contains("'${" + key + "}'") || problem.contains(Names.quote(key)))
                  && isUnresolved(key));
      mayNameAPool |= key.startsWith("cdi-async.") && key.endsWith("executor") && isUnresolved(key);
    }
    if (mayNameAPool) {
      report.drop(
          report.summaries().stream()
              .filter(problem -> problem.startsWith(Code.UNUSED_POOL.toString()))
              .toList());
    }
  }

  private boolean isUnresolved(String key) {
    ConfigValue value = config.getConfigValue(key);
    return value.getValue() == null
        && value.getRawValue() != null
        && value.getRawValue().contains("${");
  }
}
