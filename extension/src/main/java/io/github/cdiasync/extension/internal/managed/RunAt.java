package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Timetable;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The {@code runAt} of an {@code Asynchronous}. It came with Concurrency 3.1, so it is read by
 * name.
 */
public final class RunAt implements Timetable {
  private static final List<String> FIELDS =
      List.of("seconds", "minutes", "hours", "daysOfMonth", "months", "daysOfWeek");

  private final List<Entry> entries;

  private RunAt(List<Entry> entries) {
    this.entries = entries;
  }

  /** Empty if the annotation has no schedule. Each mistake is told, with its fix. */
  public static Optional<Timetable> read(
      Annotation asynchronous, BiConsumer<String, String> mistakes) {
    List<Entry> entries = new ArrayList<>();
    for (Annotation schedule :
        Reflection.member(asynchronous, "runAt", Annotation[].class).orElse(new Annotation[0])) {
      entry(schedule, (cause, fix) -> mistakes.accept("a @Schedule in its runAt " + cause, fix))
          .ifPresent(entries::add);
    }
    return entries.isEmpty() ? Optional.empty() : Optional.of(new RunAt(entries));
  }

  private static Optional<Entry> entry(Annotation schedule, BiConsumer<String, String> mistakes) {
    long lateBy = member(schedule, "skipIfLateBy", Long.class);
    if (lateBy <= 0) {
      mistakes.accept("has a skipIfLateBy of " + lateBy, "Use 1 or more seconds, or leave it out");
    }
    ZoneId zone = zone(member(schedule, "zone", String.class), mistakes);
    String cron = member(schedule, "cron", String.class);
    if (cron.isEmpty() && member(schedule, "seconds", int[].class).length == 0) {
      mistakes.accept("has no seconds", "List at least one, or leave seconds out for 0");
    }
    try {
      CronTimes times = CronTimes.of(cron.isEmpty() ? expression(schedule) : cron, zone);
      return Optional.of(new Entry(times, Duration.ofSeconds(lateBy)));
    } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
      mistakes.accept(
          "has a bad value, " + Names.quote(String.valueOf(malformed.getMessage())),
          cron.isEmpty()
              ? "Use seconds and minutes from 0 to 59, hours from 0 to 23, and days from 1 to 31"
              : "Write second (optional), minute, hour, day, month and weekday, as in '0 30 2 * * MON-FRI'");
    } catch (DateTimeException never) {
      mistakes.accept("never fires", "Name a day that the month has");
    }
    return Optional.empty();
  }

  private static ZoneId zone(String id, BiConsumer<String, String> mistakes) {
    try {
      return id.isEmpty() ? ZoneId.systemDefault() : ZoneId.of(id);
    } catch (DateTimeException unknown) {
      mistakes.accept("has the unknown zone " + Names.quote(id), "Use an id such as Europe/Paris");
      return ZoneId.systemDefault();
    }
  }

  private static String expression(Annotation schedule) {
    return FIELDS.stream()
        .map(field -> member(schedule, field, Object.class))
        .map(
            values ->
                IntStream.range(0, Array.getLength(values))
                    .mapToObj(i -> String.valueOf(Array.get(values, i)))
                    .collect(Collectors.joining(",")))
        .map(list -> list.isEmpty() ? "*" : list)
        .collect(Collectors.joining(" "));
  }

  private static <T> T member(Annotation schedule, String name, Class<T> type) {
    return Reflection.member(schedule, name, type).orElseThrow();
  }

  /** Of two schedules with the same time, the more tolerant one counts. */
  @Override
  public Slot after(Instant now) {
    return entries.stream()
        .map(entry -> new Slot(entry.times.after(now), entry.tolerance))
        .min(
            Comparator.comparing(Slot::due)
                .thenComparing(Slot::tolerance, Comparator.reverseOrder()))
        .orElseThrow();
  }

  private record Entry(CronTimes times, Duration tolerance) {}
}
