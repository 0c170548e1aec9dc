package io.github.cdiasync.extension.internal.schedule;

import io.github.cdiasync.extension.internal.managed.CronTimes;
import io.github.cdiasync.extension.internal.settings.BadValue;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.internal.text.Names;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;

/** The times of a cron expression in one zone, across its changes of the clock. */
public final class Cron implements Recurrence {

  private final String text;
  private final ZoneId zone;
  private final CronTimes times;

  private Cron(String text, ZoneId zone, List<String> fields) {
    this.text = text;
    this.zone = zone;
    this.times = CronTimes.of(String.join(" ", fields), zone);
  }

  public static Cron parse(String text, ZoneId zone) throws BadValue {
    List<String> fields = CronText.fields(text);
    if (!OptionalApi.CONCURRENCY.isPresent()) {
      throw new BadValue(
          "needs the cron parser of the Jakarta Concurrency API, which this runtime lacks",
          "Add jakarta.enterprise.concurrent:jakarta.enterprise.concurrent-api, 3.0 or newer");
    }
    try {
      return new Cron(text, zone, fields);
    } catch (IllegalArgumentException malformed) {
      throw new BadValue(
          "has a bad field, " + Names.quote(String.valueOf(malformed.getMessage())), CronText.FIX);
    } catch (DateTimeException never) {
      throw new BadValue("never fires", "Name a day that the month has, or write off");
    }
  }

  @Override
  public Instant next(Instant last, Instant now) {
    return times.after(now);
  }

  @Override
  public String toString() {
    return "at " + Names.quote(text) + " in " + zone;
  }
}
