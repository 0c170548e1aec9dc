package io.github.cdiasync.extension.internal.managed;

import jakarta.enterprise.concurrent.CronTrigger;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The times of a cron expression in one zone, across its changes of the clock. Concurrency's {@link
 * CronTrigger} gets those changes wrong, so it is only asked for local times.
 */
public final class CronTimes {
  private final CronTrigger trigger;
  private final ZoneId zone;
  private final boolean followsElapsedTime;

  private CronTimes(CronTrigger trigger, ZoneId zone) {
    this.trigger = trigger;
    this.zone = zone;
    LocalDateTime match = firstMatch(LocalDateTime.now(zone));
    this.followsElapsedTime =
        IntStream.range(0, 24).mapToObj(match::withHour).allMatch(at -> firstMatch(at).equals(at));
  }

  /**
   * Reads an expression of five or six fields.
   *
   * @throws IllegalArgumentException if it is malformed
   * @throws DateTimeException if no time matches it
   */
  public static CronTimes of(String expression, ZoneId zone) {
    return new CronTimes(new CronTrigger(withNamesBeforeHash(expression), ZoneOffset.UTC), zone);
  }

  /** The parser ignores a '#' after a number, so it would read 5#2 as every Friday. */
  private static String withNamesBeforeHash(String expression) {
    return Pattern.compile("[0-7](?=#)")
        .matcher(expression)
        .replaceAll(day -> DayOfWeek.SUNDAY.plus(Integer.parseInt(day.group())).name());
  }

  static CronTimes of(CronTrigger trigger) {
    return new CronTimes(trigger, trigger.getZoneId());
  }

  /** The first time after a moment. */
  public Instant after(Instant now) {
    Instant from = now.truncatedTo(ChronoUnit.SECONDS).plusSeconds(1);
    return followsElapsedTime ? byElapsedTime(from) : byTheClock(now);
  }

  /** Each local time runs once: when it first comes, or when the gap that skips it ends. */
  private Instant byTheClock(Instant now) {
    LocalDateTime local = LocalDateTime.ofInstant(now, zone).withNano(0);
    while (true) {
      local = firstMatch(local.plusSeconds(1));
      ZoneOffsetTransition change = zone.getRules().getTransition(local);
      Instant time =
          change != null && change.isGap() ? change.getInstant() : local.atZone(zone).toInstant();
      if (time.isAfter(now)) {
        return time;
      }
    }
  }

  /** Searches each period between two changes of the clock with that period's offset. */
  private Instant byElapsedTime(Instant from) {
    Instant start = from;
    while (true) {
      ZoneOffset offset = zone.getRules().getOffset(start);
      Instant time = firstMatch(LocalDateTime.ofInstant(start, offset)).toInstant(offset);
      ZoneOffsetTransition change = zone.getRules().nextTransition(start);
      if (change == null || time.isBefore(change.getInstant())) {
        return time;
      }
      start = change.getInstant();
    }
  }

  /**
   * The first match at or after a local time. A trigger goes over to its own zone when it leaves a
   * month, so the search then starts again with the next month.
   */
  private LocalDateTime firstMatch(LocalDateTime from) {
    ZonedDateTime start = from.atZone(ZoneOffset.UTC);
    ZonedDateTime match = trigger.getNextRunTime(null, start);
    while (!match.getZone().equals(ZoneOffset.UTC)) {
      start = start.withDayOfMonth(1).truncatedTo(ChronoUnit.DAYS).plusMonths(1);
      match = trigger.getNextRunTime(null, start);
    }
    return match.toLocalDateTime();
  }
}
