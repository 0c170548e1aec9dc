package io.github.cdiasync.junit.internal;

import io.github.cdiasync.extension.internal.settings.BadValue;
import io.github.cdiasync.extension.internal.settings.Format;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTest.Mode;
import java.lang.annotation.Annotation;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** What the annotations around a test say, taken together. */
record Options(Mode mode, Duration timeout, Container container) {

  /** The part that cannot change once the container has started. */
  record Container(
      Map<String, String> settings,
      Set<String> executors,
      Set<Class<? extends Annotation>> qualifiers) {}

  /** Empty if the test has no {@link AsyncTest}. */
  static Optional<Options> of(ExtensionContext context) {
    Deque<AsyncTest> outermostFirst = new ArrayDeque<>();
    for (ExtensionContext level = context; level != null; level = level.getParent().orElse(null)) {
      AnnotationSupport.findAnnotation(level.getElement(), AsyncTest.class)
          .ifPresent(outermostFirst::addFirst);
    }
    if (outermostFirst.isEmpty()) {
      return Optional.empty();
    }
    Container container = new Container(new HashMap<>(), new HashSet<>(), new HashSet<>());
    for (AsyncTest annotation : outermostFirst) {
      for (String line : annotation.settings()) {
        addSetting(line, container.settings);
      }
      container.executors.addAll(List.of(annotation.executors()));
      container.qualifiers.addAll(List.of(annotation.qualifiers()));
    }
    AsyncTest nearest = outermostFirst.getLast();
    return Optional.of(new Options(nearest.mode(), timeout(nearest.timeout()), container));
  }

  private static void addSetting(String line, Map<String, String> settings) {
    int sign = line.indexOf('=');
    String key = sign < 0 ? "" : line.substring(0, sign).strip();
    if (key.isEmpty()) {
      throw bad("setting", line, "is not KEY=VALUE", "Write one such as cdi-async.strict=true");
    }
    // Any other key may be a placeholder's, but these would be ignored in silence.
    if (Key.lacksOnlyThePrefix(key)) {
      throw bad("setting", line, "lacks its prefix", "Write " + Key.PREFIX + key);
    }
    settings.put(key, line.substring(sign + 1).strip());
  }

  private static Duration timeout(String text) {
    Duration timeout;
    try {
      timeout = Format.DURATION.parse(text.strip());
    } catch (BadValue bad) {
      throw bad("timeout", text, bad.why(), bad.fix());
    }
    if (timeout.isZero()) {
      throw bad("timeout", text, "leaves a call no time", "Write one such as 30s");
    }
    boolean debugging =
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .anyMatch(
                option -> option.startsWith("-agentlib:jdwp") || option.startsWith("-Xrunjdwp"));
    return debugging ? ChronoUnit.CENTURIES.getDuration() : timeout;
  }

  private static ExtensionConfigurationException bad(
      String what, String text, String why, String fix) {
    return new ExtensionConfigurationException(
        "The " + what + " " + Names.quote(text) + " of @AsyncTest " + why + ". " + fix + ".");
  }
}
