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
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Warns once of each key that is meant for this library and has no effect. */
final class UnknownKeys {
  private static final Pattern SPRING_POOL_SIZE =
      Pattern.compile(".*_EXECUTOR_.*_(CORE|MAX|POOL)_?(POOL)?_?SIZE");
  private static final Pattern LIKE_OUR_PREFIX =
      Pattern.compile("(?i)^cdi[-_.]?[asyinchk]{4,7}[._]");

  /** The keys that something looked for. */
  private final Set<String> asked;

  /** Those of them that are written somewhere. */
  private final Set<String> found;

  private final Set<String> foundVariables;
  private final Function<String, Optional<Setting>> settings;
  private final Report report;

  /** As environment variables, since a source may list one of those under several spellings. */
  private final Set<String> reported = new HashSet<>();

  UnknownKeys(
      Set<String> asked,
      Set<String> found,
      Function<String, Optional<Setting>> settings,
      Report report) {
    this.asked = asked;
    this.found = found;
    this.foundVariables = found.stream().map(Setting::environmentName).collect(Collectors.toSet());
    this.settings = settings;
    this.report = report;
  }

  /** Checks the keys with our prefix, and those in our own sources that only lack it. */
  void reportOurs(Stream<String> prefixed, List<String> inOwnSources) {
    report(
        Stream.concat(prefixed, inOwnSources.stream().filter(this::lacksOnlyThePrefix))
            .filter(this::isUnreadInAnySpelling),
        Code.UNKNOWN_SETTING,
        Setting::subject,
        this::hint);
  }

  /** Checks, after those, what is left of our own sources and the given keys of shared ones. */
  void reportOthers(Stream<String> inSharedSources, List<String> inOwnSources) {
    boolean yaml = inOwnSources.contains("cdi-async");
    report(
        Stream.concat(
            inSharedSources.filter(this::isUnreadInAnySpelling),
            inOwnSources.stream().filter(key -> !found.contains(key))),
        Code.UNREAD_SETTING,
        Setting::subjectWithoutValue,
        key ->
            yaml
                ? "The file is not YAML: write each whole key on one line, as in cdi-async.jmx=true"
                : hintForOther(key));
  }

  private boolean isUnreadInAnySpelling(String key) {
    return !found.contains(key)
        && (key.startsWith(Key.PREFIX) || !foundVariables.contains(Setting.environmentName(key)));
  }

  /** Whether the key begins with a word like our prefix, such as {@code cdi-asynch.}. */
  static boolean hasMistypedPrefix(String key) {
    return LIKE_OUR_PREFIX.matcher(key).find();
  }

  private void report(
      Stream<String> keys,
      Code code,
      Function<Setting, Subject> subject,
      UnaryOperator<String> hint) {
    keys.sorted()
        .filter(key -> reported.add(Setting.environmentName(key)))
        .forEach(
            key ->
                report.add(
                    code,
                    settings
                        .apply(key)
                        .map(subject)
                        .orElse(Subject.of("setting " + Names.quote(key))),
                    "nothing reads this key, so it has no effect",
                    "Correct or remove it. " + hint.apply(key)));
  }

  private String hintForOther(String key) {
    if (key.startsWith("-D")) {
      return "Leave out the -D, which belongs on a command line";
    }
    if (key.startsWith("//") || key.startsWith(";")) {
      return "A comment begins with #";
    }
    if (key.startsWith("%")) {
      return "This file is for all profiles: only MicroProfile Config has profiles";
    }
    if (key.startsWith("spring.")) {
      return "Spring's keys are not read. The default pool is set with "
          + (Key.MAX_THREADS.of("default") + " and " + Key.QUEUE_SIZE.of("default"));
    }
    if (hasMistypedPrefix(key)) {
      boolean variable = key.equals(Setting.environmentName(key));
      String prefix = variable ? Setting.environmentName(Key.PREFIX) : Key.PREFIX;
      String meant = LIKE_OUR_PREFIX.matcher(key).replaceFirst(prefix);
      return "The nearest known key is " + Names.quote(nearest(meant, key));
    }
    return "No placeholder names it. The nearest known key is "
        + Names.quote(Nearest.to(key, asked).orElseThrow());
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
    return "The nearest known key is " + Names.quote(nearest(key, key));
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

  /** The known key that is most like the first one, and is not the one that was typed. */
  private String nearest(String key, String typed) {
    boolean variable = Settings.isOurVariable(key);
    Stream<String> ofItsExecutor = Key.in(Key.Scope.EXECUTOR).stream().map(k -> k.of(ownerIn(key)));
    List<String> known =
        Stream.concat(asked.stream().filter(k -> k.startsWith(Key.PREFIX)), ofItsExecutor)
            .map(k -> variable ? Setting.environmentName(k) : k)
            .filter(k -> !k.equals(typed))
            .toList();
    return Nearest.to(key, known).orElseThrow();
  }
}
