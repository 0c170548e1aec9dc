package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.tasks.Timing;
import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.time.Timer;
import jakarta.enterprise.concurrent.CronTrigger;
import jakarta.enterprise.concurrent.LastExecution;
import jakarta.enterprise.concurrent.SkippedException;
import jakarta.enterprise.concurrent.Trigger;
import jakarta.enterprise.concurrent.ZonedTrigger;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Asks a {@link Trigger} for the times of a task.
 *
 * @param scheduledAt when the task was given to its executor
 * @param identity the task's {@code IDENTITY_NAME}
 */
@SuppressWarnings("JavaUtilDate") // Trigger has no other type.
record TriggerTiming(Trigger trigger, Timer timer, Instant scheduledAt, @Nullable String identity)
    implements Timing {

  @Override
  public Kind kind() {
    return Kind.TRIGGERED;
  }

  @Override
  public Instant now() {
    return timer.now();
  }

  @Override
  public @Nullable Instant next(@Nullable LastRun last, Snapshot context) {
    // A subclass may work its times out in another way.
    if (trigger.getClass() == CronTrigger.class) {
      return CronTimes.of((CronTrigger) trigger).after(last == null ? scheduledAt : latest(last));
    }
    return InContext.call(context, () -> Optional.ofNullable(ask(last))).orElse(null);
  }

  private @Nullable Instant ask(@Nullable LastRun last) {
    if (trigger instanceof ZonedTrigger zoned) {
      ZonedDateTime next = zoned.getNextRunTime(shown(last), scheduledAt.atZone(zoned.getZoneId()));
      return next == null ? null : next.toInstant();
    }
    Date next = trigger.getNextRunTime(shown(last), Date.from(scheduledAt));
    return next == null ? null : Instant.ofEpochMilli(next.getTime()); // Works for java.sql too.
  }

  /** A clock that is set back during a run must not bring that run's time again. */
  private static Instant latest(LastRun last) {
    return last.end().isAfter(last.due()) ? last.end() : last.due();
  }

  @Override
  public @Nullable ExecutionException reasonToSkip(
      @Nullable LastRun last, Instant due, Snapshot context) {
    try {
      return InContext.call(context, () -> skips(last, due))
          ? new SkippedException("Its trigger skipped the run of " + due)
          : null;
    } catch (Throwable failure) {
      return new SkippedException(failure);
    }
  }

  private boolean skips(@Nullable LastRun last, Instant due) {
    return trigger instanceof ZonedTrigger zoned
        ? zoned.skipRun(shown(last), due.atZone(zoned.getZoneId()))
        : trigger.skipRun(shown(last), Date.from(due));
  }

  private @Nullable LastExecution shown(@Nullable LastRun last) {
    return last == null ? null : new Execution(identity, last);
  }

  private record Execution(@Nullable String identity, LastRun run) implements LastExecution {
    @Override
    public @Nullable String getIdentityName() {
      return identity;
    }

    @Override
    public @Nullable Object getResult() {
      return run.result();
    }

    @Override
    public ZonedDateTime getScheduledStart(ZoneId zone) {
      return run.due().atZone(zone);
    }

    @Override
    public ZonedDateTime getRunStart(ZoneId zone) {
      return run.start().atZone(zone);
    }

    @Override
    public ZonedDateTime getRunEnd(ZoneId zone) {
      return run.end().atZone(zone);
    }
  }
}
