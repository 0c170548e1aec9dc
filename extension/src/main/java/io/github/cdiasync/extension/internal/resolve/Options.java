package io.github.cdiasync.extension.internal.resolve;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.executors.ExecutorChoice;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.schedule.Recurrence;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Rate;
import io.github.cdiasync.extension.internal.settings.Setting;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.time.RetryPolicy;
import io.github.cdiasync.internal.time.Timetable;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What a method asks for, with placeholders filled and the settings' overrides applied.
 *
 * @param executor empty if its name could not be worked out
 * @param maxConcurrency empty for no limit
 * @param delay zero for none
 * @param schedule empty if it has none, or that is off
 * @param runAt the times at which each call runs the method; empty if it runs once
 */
public record Options(
    Optional<ExecutorChoice> executor,
    boolean afterCommit,
    Optional<Shared<Integer>> maxConcurrency,
    Optional<Shared<Rate>> rateLimit,
    Optional<Duration> startTimeout,
    Optional<Duration> timeout,
    Optional<Duration> runTimeout,
    Async.WhenBusy whenBusy,
    Duration delay,
    Optional<KeyReader> key,
    Optional<DueTime> dueTime,
    Optional<RetryPolicy> retry,
    Optional<Recurrence> schedule,
    Optional<Timetable> runAt) {

  /** A limit, and the method or class that it belongs to. Methods with equal ones share it. */
  public record Shared<T>(Object owner, T value) {}

  public static Options of(Declaration declared, Settings settings, Report report) {
    OptionReader reader = new OptionReader(declared, settings, report);
    int permits = reader.read(Key.MAX_CONCURRENCY, "maxConcurrency");
    Optional<Rate> rate = reader.read(Key.RATE_LIMIT, "rateLimit");
    return new Options(
        executor(reader),
        afterCommit(reader),
        permits == 0 ? Optional.empty() : shared(reader, Key.MAX_CONCURRENCY, permits),
        rate.isEmpty() ? Optional.empty() : shared(reader, Key.RATE_LIMIT, rate.get()),
        reader.read(Key.START_TIMEOUT, "startTimeout"),
        reader.read(Key.TIMEOUT, "timeout"),
        reader.read(Key.RUN_TIMEOUT, "runTimeout"),
        reader.read(Key.WHEN_BUSY, "whenBusy"),
        reader.read(Key.DELAY, "delay"),
        KeyReader.of(declared, report),
        DueTime.of(declared, report),
        RetryOptions.read(reader),
        ScheduleOptions.read(reader),
        ScheduleOptions.runAt(reader));
  }

  /** All that the settings say about the method. */
  static List<Setting> overrides(Declaration declared, Settings settings) {
    OptionReader reader = new OptionReader(declared, settings, new Report());
    return Key.in(Key.Scope.METHOD).stream().flatMap(key -> reader.setting(key).stream()).toList();
  }

  /** What is left for the engine when a store does the waiting and the retries. */
  public Options forOneAttempt() {
    return new Options(
        executor,
        afterCommit,
        maxConcurrency,
        rateLimit,
        startTimeout,
        timeout,
        runTimeout,
        Async.WhenBusy.QUEUE,
        Duration.ZERO,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }

  /** Whether a call can wait for a time. */
  public boolean isDelayed() {
    return !delay.isZero() || dueTime.isPresent();
  }

  /** Whether a call can wait for a key. With no key of its own, the whole method is one. */
  public boolean isKeyed() {
    return key.isPresent() || whenBusy != Async.WhenBusy.QUEUE;
  }

  /** Whether a call can wait in a queue of ours before it reaches its executor. */
  public boolean waitsInAStage() {
    return maxConcurrency.isPresent()
        || rateLimit.isPresent()
        || retry.isPresent()
        || runAt.isPresent()
        || isKeyed()
        || isDelayed();
  }

  /** A limit from the settings is the method's own. */
  private static <T> Optional<Shared<T>> shared(OptionReader reader, Key<?> key, T value) {
    Declaration declared = reader.declared();
    boolean ofClass = declared.classLevel() && reader.setting(key).isEmpty();
    return Optional.of(new Shared<>(ofClass ? declared.beanClass() : declared, value));
  }

  private static Optional<ExecutorChoice> executor(OptionReader reader) {
    AsyncAnnotation asked = reader.declared().annotation();
    reader.settings().notePlaceholders(asked.executor());
    Optional<Setting> override = reader.setting(Key.EXECUTOR);
    if (override.isPresent()) {
      return Optional.of(ExecutorChoice.from(override.get()));
    }
    return reader
        .fill(asked.executor())
        .map(name -> ExecutorChoice.of(name, asked.qualifier(), asked.qualifiers()));
  }

  private static boolean afterCommit(OptionReader reader) {
    Optional<AsyncAnnotation> ofClass = reader.declared().classAnnotation();
    boolean afterCommit = reader.read(Key.AFTER_COMMIT, "afterCommit");
    if (!afterCommit
        && ofClass.isPresent()
        && ofClass.get().afterCommit()
        && reader.setting(Key.AFTER_COMMIT).isEmpty()) {
      reader.fail(
          Code.AFTER_COMMIT_DROPPED,
          "its own annotation is used in place of its class's, so it does not wait for the commit",
          "Add afterCommit = true. If it is meant, move the method to another class or set "
              + Key.AFTER_COMMIT.of(reader.owner())
              + "=false");
    }
    return afterCommit;
  }
}
