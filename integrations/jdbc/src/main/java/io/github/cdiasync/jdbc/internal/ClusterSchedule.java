package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.durable.internal.delivery.Codec.NewCall;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.schedule.Recurrence;
import io.github.cdiasync.extension.internal.schedule.RunningSchedule;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.Timer;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A durable method's schedule. Every node sets its own alarm. The one that moves the row's {@code
 * last_due} forward adds the call in the same transaction, so each run is made once.
 */
final class ClusterSchedule implements RunningSchedule {
  private static final Duration AFTER_A_FAILURE = Duration.ofSeconds(5);

  /** An alarm counts elapsed time, and the time of day may be set meanwhile. */
  private static final Duration LONGEST_ALARM = Duration.ofMinutes(1);

  private final Engine engine;
  private final Timer timer;
  private final NewCalls calls;
  private final DurableMethod method;
  private final Recurrence recurrence;
  private final Supplier<NewCall> run;
  private volatile boolean stopped;
  private volatile boolean failing;

  ClusterSchedule(Host host, NewCalls calls, DurableMethod method, Supplier<NewCall> run) {
    this.engine = host.engine();
    this.timer = host.environment().setup().timersOr(engine.timer()).schedules();
    this.calls = calls;
    this.method = method;
    this.recurrence = method.options().schedule().orElseThrow();
    this.run = run;
  }

  /** A new or changed definition counts from now, so it has missed no run. */
  void start() {
    String definition = Sql.fit(recurrence.toString(), 500);
    long now = timer.now().toEpochMilli();
    Instant last =
        calls
            .database()
            .stepwise(
                sql -> {
                  if (lastDue(sql).isEmpty()) {
                    insert(sql, definition, now);
                  }
                  sql.update(
                      "update cdi_async_schedules set definition = ?, last_due = ? where name = ? and definition <> ?",
                      definition,
                      now,
                      method.name(),
                      definition);
                  return lastDue(sql).orElseThrow();
                });
    Instant next = recurrence.next(last, last);
    Log.info(method.plan() + " runs " + recurrence + " on one node, next at " + next);
    setAlarm(next);
  }

  private void insert(Sql sql, String definition, long now) throws SQLException {
    try {
      sql.update(
          "insert into cdi_async_schedules (name, definition, last_due) values (?, ?, ?)",
          method.name(),
          definition,
          now);
    } catch (SQLException failure) {
      if (lastDue(sql).isEmpty()) { // Otherwise another node was quicker.
        throw failure;
      }
    }
  }

  private Optional<Instant> lastDue(Sql sql) throws SQLException {
    return sql
        .query(
            "select last_due from cdi_async_schedules where name = ?",
            row -> Instant.ofEpochMilli(row.getLong(1)),
            method.name())
        .stream()
        .findFirst();
  }

  private void setAlarm(Instant due) {
    if (!stopped) {
      Duration wait = Collections.min(List.of(Duration.between(timer.now(), due), LONGEST_ALARM));
      timer.schedule(
          wait.isNegative() ? Duration.ZERO : wait, () -> engine.runOnCallbackThread(this::ring));
    }
  }

  private void ring() {
    Instant now = timer.now();
    Instant next = now.plus(AFTER_A_FAILURE);
    try {
      if (!stopped) {
        next = runIfDue(now);
        failing = false;
      }
    } catch (RuntimeException failure) {
      if (!failing) {
        Log.warn(
            "The schedule of " + method.label() + " cannot use the database, and keeps trying",
            failure);
      }
      failing = true;
    }
    setAlarm(next);
  }

  /** Returns when to look again. */
  private Instant runIfDue(Instant now) {
    Database database = calls.database();
    Optional<Instant> last = database.stepwise(this::lastDue);
    if (last.isEmpty()) { // Somebody has deleted the row.
      database.stepwise(
          sql -> {
            insert(sql, Sql.fit(recurrence.toString(), 500), now.toEpochMilli());
            return true;
          });
      return now;
    }
    Instant due = recurrence.next(last.get(), last.get());
    if (due.isAfter(now)) {
      return due;
    }
    Instant caughtUp = recurrence.caughtUp(last.get(), now);
    boolean skipped =
        database.atomically(sql -> moveOn(sql, last.get(), caughtUp) && !addUnlessUnderWay(sql));
    if (skipped) {
      method.plan().counters().skipped();
      engine.listeners().skipped(method.describe(List.of()));
    }
    calls.wake().accept(method.name());
    return recurrence.next(caughtUp, now);
  }

  private boolean moveOn(Sql sql, Instant from, Instant to) throws SQLException {
    return sql.update(
            "update cdi_async_schedules set last_due = ? where name = ? and last_due = ?",
            to.toEpochMilli(),
            method.name(),
            from.toEpochMilli())
        == 1;
  }

  private boolean addUnlessUnderWay(Sql sql) throws SQLException {
    return !sql.exists(
            "select 1 from cdi_async_calls where task_name = ? and ended is null fetch first 1 rows only",
            method.name())
        && NewCalls.insert(sql, List.of(run.get())) > 0
        && sql.update(
                "update cdi_async_schedules set last_run = ? where name = ?",
                timer.now().toEpochMilli(),
                method.name())
            > 0;
  }

  @Override
  public String method() {
    return method.label();
  }

  @Override
  public AsyncAdmin.Schedule describe() {
    return calls
        .database()
        .stepwise(
            sql -> {
              Instant last = lastDue(sql).orElseGet(timer::now);
              List<Instant> lastRun =
                  sql.query(
                      "select last_run from cdi_async_schedules where name = ? and last_run is not null",
                      row -> Instant.ofEpochMilli(row.getLong(1)),
                      method.name());
              return new AsyncAdmin.Schedule(
                  method(),
                  recurrence.toString(),
                  lastRun.stream().findFirst(),
                  recurrence.next(last, last));
            });
  }

  @Override
  public boolean runNow() {
    boolean added =
        calls
            .database()
            .atomically(
                sql ->
                    sql.exists(
                            "select name from cdi_async_schedules where name = ? for update",
                            method.name())
                        && addUnlessUnderWay(sql));
    calls.wake().accept(method.name());
    return added;
  }

  void stop() {
    stopped = true;
  }
}
