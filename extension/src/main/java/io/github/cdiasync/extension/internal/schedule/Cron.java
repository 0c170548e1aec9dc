package io.github.cdiasync.extension.internal.schedule;

import io.github.cdiasync.extension.internal.managed.CronTimes;
import io.github.cdiasync.extension.internal.settings.BadValue;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.internal.text.Names;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** The times of a cron expression in one zone, across its changes of the clock. */
public final class Cron implements Recurrence {
  private static final Set<String> EVERY_HOUR = Set.of("*", "*/1", "0/1", "0-23");

  private final String text;
  private final ZoneId zone;
  private final UnaryOperator<LocalDateTime> firstMatch;
  private final boolean followsElapsedTime;

  private Cron(String text, ZoneId zone, List<String> fields) {
    this.text = text;
    this.zone = zone;
    this.firstMatch = CronTimes.of(String.join(" ", fields));
    this.followsElapsedTime = EVERY_HOUR.contains(fields.get(CronText.HOUR));
  }

  public static Cron parse(String text, ZoneId zone) throws BadValue {
    List<String> fields = CronText.fields(text);
    if (!OptionalApi.CONCURRENCY.isPresent()) {
      throw new BadValue(
          "needs the cron parser of the Jakarta Concurrency API, which this runtime lacks",
          "Add jakarta.enterprise.concurrent:jakarta.enterprise.concurrent-api, 3.0 or newer");
    }
    try {
      Cron cron = new Cron(text, zone, fields);
      cron.next(Instant.now(), Instant.now());
      return cron;
    } catch (IllegalArgumentException malformed) {
      throw new BadValue(
          "has a bad field, " + Names.quote(String.valueOf(malformed.getMessage())), CronText.FIX);
    } catch (DateTimeException never) {
      throw new BadValue("never fires", "Name a day that the month has, or write off");
    }
  }

  @Override
  public Instant next(Instant last, Instant now) {
    Instant from = now.truncatedTo(ChronoUnit.SECONDS).plusSeconds(1);
    return followsElapsedTime ? byElapsedTime(from) : byTheClock(now);
  }

  /** Each local time runs once: when it first comes, or when the gap that skips it ends. */
  private Instant byTheClock(Instant now) {
    LocalDateTime local = LocalDateTime.ofInstant(now, zone).withNano(0);
    while (true) {
      local = firstMatch.apply(local.plusSeconds(1));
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
      Instant time = firstMatch.apply(LocalDateTime.ofInstant(start, offset)).toInstant(offset);
      ZoneOffsetTransition change = zone.getRules().nextTransition(start);
      if (change == null || time.isBefore(change.getInstant())) {
        return time;
      }
      start = change.getInstant();
    }
  }

  @Override
  public String toString() {
    return "at " + Names.quote(text) + " in " + zone;
  }
}
