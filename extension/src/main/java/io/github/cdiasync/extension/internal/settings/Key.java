package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.report.Strictness;
import io.github.cdiasync.extension.internal.report.Suppression;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/**
 * Every setting: its name after the prefix of its scope, its default, and the form of its value.
 */
public record Key<T>(Scope scope, String name, T fallback, Format<T> format) {
  public static final String PREFIX = "cdi-async.";

  public static final Key<String> DEFAULT_EXECUTOR = global("default-executor", "", Format.TEXT);
  public static final Key<Duration> SHUTDOWN_TIMEOUT =
      global("shutdown-timeout", Duration.ofSeconds(20), Format.DURATION);
  public static final Key<Boolean> REQUEST_CONTEXT = global("request-context", true, Format.FLAG);
  public static final Key<Boolean> EJB_ASYNCHRONOUS = global("ejb-asynchronous", true, Format.FLAG);
  public static final Key<List<String>> ANNOTATIONS =
      global("annotations", List.of(), Format.CLASS_NAMES);
  public static final Key<Strictness> STRICT = global("strict", Strictness.NONE, Format.STRICTNESS);
  public static final Key<List<Suppression>> SUPPRESS =
      global("suppress", List.of(), Suppressions::parse);
  public static final Key<Duration> STALL_AFTER =
      global("stall-after", Duration.ofMinutes(1), Format.POSITIVE_DURATION);
  public static final Key<Boolean> JMX = global("jmx", true, Format.FLAG);
  public static final Key<Boolean> CALL_SITES = global("call-sites", false, Format.FLAG);

  // The console may be in a WAR that the core cannot see, so its settings are always known.
  public static final Key<String> CONSOLE_ROLE = global("console.role", "", Format.TEXT);
  public static final Key<String> CONSOLE_READ_ROLE = global("console.read-role", "", Format.TEXT);
  public static final Key<Boolean> CONSOLE_ARGUMENTS =
      global("console.show-arguments", false, Format.FLAG);

  public static final Key<Integer> MAX_THREADS = executor("max-threads", 32, Format.atLeast(1));
  public static final Key<Integer> QUEUE_SIZE = executor("queue-size", 100_000, Format.atLeast(0));
  public static final Key<Boolean> WAIT_WHEN_FULL =
      executor("when-full", false, Format.either("wait", "reject"));
  public static final Key<Boolean> VIRTUAL = executor("virtual", false, Format.FLAG);
  public static final Key<String> JNDI = executor("jndi", "", Format.TEXT);

  // A method's defaults are those of its annotation.
  public static final Key<String> EXECUTOR = method("executor", "", Format.TEXT);
  public static final Key<Boolean> AFTER_COMMIT = method("after-commit", false, Format.FLAG);
  public static final Key<Integer> MAX_CONCURRENCY =
      method("max-concurrency", 0, Format.atLeast(0));
  public static final Key<Optional<Duration>> START_TIMEOUT =
      method("start-timeout", Optional.empty(), Format.TIME_LIMIT);
  public static final Key<Optional<Duration>> TIMEOUT =
      method("timeout", Optional.empty(), Format.TIME_LIMIT);

  public static final Key<Optional<Duration>> RUN_TIMEOUT =
      method("run-timeout", Optional.empty(), Format.TIME_LIMIT);
  public static final Key<Async.WhenBusy> WHEN_BUSY =
      method("when-busy", Async.WhenBusy.QUEUE, Format.WHEN_BUSY);
  public static final Key<Optional<Rate>> RATE_LIMIT =
      method("rate-limit", Optional.empty(), Rate::parse);
  public static final Key<Duration> DELAY = method("delay", Duration.ZERO, Format.DURATION);
  public static final Key<Integer> RETRY_ATTEMPTS =
      method("retry.max-attempts", 3, Format.atLeast(1));
  public static final Key<Duration> RETRY_DELAY =
      method("retry.delay", Duration.ofSeconds(1), Format.DURATION);
  public static final Key<Duration> RETRY_MAX_DELAY =
      method("retry.max-delay", Duration.ofMinutes(1), Format.DURATION);
  public static final Key<String> CRON = method("schedule.cron", "", Format.TEXT);
  public static final Key<String> EVERY = method("schedule.every", "", Format.TEXT);
  public static final Key<Optional<ZoneId>> ZONE =
      method("schedule.zone", Optional.empty(), Format.ZONE);

  public static final List<Key<?>> ALL =
      List.of(
          DEFAULT_EXECUTOR,
          SHUTDOWN_TIMEOUT,
          REQUEST_CONTEXT,
          EJB_ASYNCHRONOUS,
          ANNOTATIONS,
          STRICT,
          SUPPRESS,
          STALL_AFTER,
          CALL_SITES,
          JMX,
          CONSOLE_ROLE,
          CONSOLE_READ_ROLE,
          CONSOLE_ARGUMENTS,
          MAX_THREADS,
          QUEUE_SIZE,
          WAIT_WHEN_FULL,
          VIRTUAL,
          JNDI,
          EXECUTOR,
          AFTER_COMMIT,
          MAX_CONCURRENCY,
          START_TIMEOUT,
          TIMEOUT,
          RUN_TIMEOUT,
          WHEN_BUSY,
          RATE_LIMIT,
          DELAY,
          RETRY_ATTEMPTS,
          RETRY_DELAY,
          RETRY_MAX_DELAY,
          CRON,
          EVERY,
          ZONE);

  /** What a setting applies to. */
  public enum Scope {
    APPLICATION,
    EXECUTOR,
    METHOD
  }

  public static List<Key<?>> in(Scope scope) {
    return ALL.stream().filter(key -> key.scope == scope).toList();
  }

  /** Whether the text would be one of {@link #ALL} with the prefix before it. */
  public static boolean lacksOnlyThePrefix(String text) {
    return !text.startsWith(PREFIX)
        && ALL.stream()
            .anyMatch(key -> (PREFIX + text).matches("\\Q" + key.of("\\E.+\\Q") + "\\E"));
  }

  public Key<T> withDefault(T other) {
    return new Key<>(scope, name, other, format);
  }

  /** The whole key for an executor's name or a {@code CLASS.METHOD}; a global one has no owner. */
  public String of(String owner) {
    return switch (scope) {
      case APPLICATION -> PREFIX + name;
      case EXECUTOR -> PREFIX + "executor." + owner + "." + name;
      case METHOD -> PREFIX + "method." + owner + "." + name;
    };
  }

  private static <T> Key<T> global(String name, T fallback, Format<T> format) {
    return new Key<>(Scope.APPLICATION, name, fallback, format);
  }

  private static <T> Key<T> executor(String name, T fallback, Format<T> format) {
    return new Key<>(Scope.EXECUTOR, name, fallback, format);
  }

  private static <T> Key<T> method(String name, T fallback, Format<T> format) {
    return new Key<>(Scope.METHOD, name, fallback, format);
  }
}
