package io.github.cdiasync.extension.internal.resolve;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.managed.RunAt;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.Companions;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.schedule.Cron;
import io.github.cdiasync.extension.internal.schedule.FixedRate;
import io.github.cdiasync.extension.internal.schedule.Recurrence;
import io.github.cdiasync.extension.internal.settings.BadValue;
import io.github.cdiasync.extension.internal.settings.Format;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Timetable;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** Reads and checks a method's {@code Schedule}, or its {@code runAt}. */
final class ScheduleOptions {
  private ScheduleOptions() {}

  static Optional<Recurrence> read(OptionReader reader) {
    Async.Schedule schedule = reader.declared().companions().schedule().orElse(null);
    if (schedule == null) {
      return Optional.empty();
    }
    if (reader.declared().method().getParameterCount() > 0) {
      reader.fail(
          Code.BAD_SCHEDULE,
          "it has @Async.Schedule and parameters, for which a scheduled run has no arguments",
          "Remove the parameters, or schedule another method that calls this one");
    }
    // A setting for one of the two takes the place of the annotation's other one, too.
    boolean setsCron = reader.setting(Key.CRON).isPresent();
    boolean setsEvery = reader.setting(Key.EVERY).isPresent();
    List.of(schedule.cron(), schedule.every()).forEach(reader.settings()::notePlaceholders);
    String cron = reader.read(Key.CRON, "cron", setsEvery ? "" : schedule.cron());
    String every = reader.read(Key.EVERY, "every", setsCron ? "" : schedule.every());
    Optional<ZoneId> zone = reader.read(Key.ZONE, "zone", schedule.zone());
    if (isOff(cron) || isOff(every)) {
      return Optional.empty();
    }
    if (cron.isEmpty() == every.isEmpty()) {
      reader.fail(
          Code.BAD_SCHEDULE,
          "its schedule has " + (cron.isEmpty() ? "neither cron nor every" : "both cron and every"),
          "Give one of the two, or the value off");
      return Optional.empty();
    }
    try {
      return Optional.of(
          cron.isEmpty()
              ? new FixedRate(Format.POSITIVE_DURATION.parse(every))
              : Cron.parse(cron, zone.orElseGet(ZoneId::systemDefault)));
    } catch (BadValue bad) {
      String value = cron.isEmpty() ? "every, " + Names.quote(every) : "cron, " + Names.quote(cron);
      reader.fail(Code.BAD_SCHEDULE, "its " + value + ", " + bad.why(), bad.fix());
      return Optional.empty();
    }
  }

  static Optional<Timetable> runAt(OptionReader reader) {
    Declaration declared = reader.declared();
    Optional<Timetable> times =
        declared.annotation().kind() != AsyncAnnotation.Kind.CONCURRENCY
            ? Optional.empty()
            : declared
                .find(AsyncAnnotation.CONCURRENCY)
                .flatMap(
                    found ->
                        RunAt.read(found, (cause, fix) -> reader.fail(Code.SCHEDULE, cause, fix)));
    Companions others = declared.companions();
    if (times.isPresent()
        && (others.retry().isPresent() || others.durable() || others.schedule().isPresent())) {
      reader.fail(
          Code.SCHEDULE,
          "it has runAt, which cannot be combined with retries, durable calls or @Async.Schedule",
          "Remove runAt, and use @Async.Schedule in its place");
    }
    return times;
  }

  /** Spring writes it as a hyphen. */
  private static boolean isOff(String text) {
    return text.equalsIgnoreCase("off") || text.equals("-");
  }
}
