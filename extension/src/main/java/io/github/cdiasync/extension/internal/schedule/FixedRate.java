package io.github.cdiasync.extension.internal.schedule;

import io.github.cdiasync.internal.text.Names;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;

/** Runs at whole multiples of an interval from the start. */
public record FixedRate(Duration interval) implements Recurrence {
  @Override
  public Instant next(Instant last, Instant now) {
    long missed = Duration.between(last, now).dividedBy(interval);
    return last.plus(interval.multipliedBy(missed + 1));
  }

  /** The interval has passed, whatever the clock says. */
  @Override
  public Instant afterSetBack(Instant due, Instant now) {
    return now;
  }

  @Override
  public Instant caughtUp(Instant last, Instant now) {
    return next(last, now).minus(interval);
  }

  @Override
  public String toString() {
    for (ChronoUnit unit : List.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES)) {
      long count = interval.dividedBy(unit.getDuration());
      if (unit.getDuration().multipliedBy(count).equals(interval)) {
        return "every " + count + unit.name().toLowerCase(Locale.ROOT).charAt(0);
      }
    }
    return "every " + Names.duration(interval);
  }
}
