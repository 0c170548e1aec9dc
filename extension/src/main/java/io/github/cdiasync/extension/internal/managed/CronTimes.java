package io.github.cdiasync.extension.internal.managed;

import jakarta.enterprise.concurrent.CronTrigger;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.function.UnaryOperator;

/** Concurrency's cron parser, used on local times: it gets changes of the clock wrong. */
public final class CronTimes {
  private CronTimes() {}

  /**
   * The function from a local time to the first match at or after it. That function throws a {@link
   * DateTimeException} if there is none.
   *
   * @throws IllegalArgumentException if the expression is malformed
   */
  public static UnaryOperator<LocalDateTime> of(String expression) {
    CronTrigger trigger = new CronTrigger(expression, ZoneOffset.UTC);
    return from -> trigger.getNextRunTime(null, from.atZone(ZoneOffset.UTC)).toLocalDateTime();
  }
}
