package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Nearest;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.internal.text.Names;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Warns of settings that have no effect.
 *
 * @param asked the keys that something looked for
 * @param found those of them that had a value
 */
record UnknownKeys(
    Set<String> asked, Set<String> found, Function<String, Optional<Setting>> settings) {
  private static final Pattern SPRING_POOL_SIZE =
      Pattern.compile(".*_EXECUTOR_.*_(CORE|MAX|POOL)_?(POOL)?_?SIZE");

  /** Checks the keys with our prefix, and those in our own sources that only lack it. */
  void report(Stream<String> prefixed, Stream<String> inOurSources, Report report) {
    Set<String> variables =
        found.stream().map(Setting::environmentName).collect(Collectors.toSet());
    // A source may list one environment variable under several spellings.
    Set<String> reported = new HashSet<>();
    Stream.concat(prefixed, inOurSources.filter(this::lacksOnlyThePrefix))
        .filter(key -> !found.contains(key))
        .filter(k -> k.startsWith(Key.PREFIX) || !variables.contains(Setting.environmentName(k)))
        .sorted()
        .filter(key -> reported.add(Setting.environmentName(key)))
        .forEach(
            key ->
                report.add(
                    Code.UNKNOWN_SETTING,
                    settings
                        .apply(key)
                        .map(Setting::subject)
                        .orElse(Subject.of("setting " + Names.quote(key))),
                    "nothing reads this key, so it has no effect",
                    "Correct or remove it. " + hint(key)));
  }

  private String hint(String key) {
    String variable = Setting.environmentName(key);
    String jms = Setting.environmentName(Key.PREFIX + "jms.");
    if (variable.startsWith(jms)
        && asked.stream().map(Setting::environmentName).noneMatch(name -> name.startsWith(jms))) {
      return "Durable calls need the jar cdi-async-jms";
    }
    if (SPRING_POOL_SIZE.matcher(variable).matches()) {
      return "A pool's one size is max-threads, and its idle threads end by themselves";
    }
    return "The nearest known key is " + Names.quote(nearest(key));
  }

  /** The keys of other modules are known only by their having been asked for. */
  private boolean lacksOnlyThePrefix(String key) {
    return asked.contains(Key.PREFIX + key) || Key.lacksOnlyThePrefix(key);
  }

  /** The part of a key where an executor's name or a method would stand. */
  private static String ownerIn(String key) {
    return Settings.isOurVariable(key)
        ? key.replaceFirst("^CDI_?ASYNC_[^_]+_([^_]+)_.*", "$1")
        : key.replaceFirst("^(?i:cdi.?async\\.)?[^.]+\\.(.+)\\.[^.]+$", "$1");
  }

  private String nearest(String key) {
    boolean variable = Settings.isOurVariable(key);
    Stream<String> ofItsExecutor = Key.in(Key.Scope.EXECUTOR).stream().map(k -> k.of(ownerIn(key)));
    List<String> known =
        Stream.concat(asked.stream().filter(k -> k.startsWith(Key.PREFIX)), ofItsExecutor)
            .map(k -> variable ? Setting.environmentName(k) : k)
            .filter(k -> !k.equals(key))
            .toList();
    return Nearest.to(key, known).orElseThrow();
  }
}
