package io.github.cdiasync.jdbc.internal;

import static java.util.Objects.requireNonNull;

import com.github.kagkarlsson.scheduler.task.Execution;
import io.github.cdiasync.Async;
import io.github.cdiasync.durable.internal.delivery.Disposition;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes what has become of a claimed call. Nothing is changed once another node has the call. */
record Outcomes(Database database, KeyLines keys, Consumer<String> wake) {
  private static final int LONGEST_ERROR = 20_000;
  private static final String HELD = " where task_instance = ? and version = ? and ended is null";
  private static final String END = "update cdi_async_calls set turn = null, ended = {next}" + HELD;
  private static final String DELETE = "delete from cdi_async_calls" + HELD;
  private static final String DELETE_ENDED =
      "delete from cdi_async_calls where task_instance = ? and version = ? and ended is not null";
  private static final String RELEASE =
      "update cdi_async_calls set picked = false, picked_by = null, last_heartbeat = null, version = version + 1";

  /**
   * Tells whether this node still had the call, and it was not cancelled. {@link #tidy} must
   * follow. It is part of the body's transaction, during which heartbeats may have changed the row.
   */
  boolean completeUnlessCancelled(ClaimedRow row) {
    String statement = database.pastSnapshot + completion(row) + " and cancelled = false";
    return database.asItComes(sql -> sql.update(statement, row.id(), row.version())) == 1;
  }

  private static String completion(ClaimedRow row) {
    return row.key() == null ? DELETE : END;
  }

  /**
   * Completes and tidies calls that need no merging. Like every batch, it locks rows in the order
   * of their ids.
   */
  void completeAll(List<ClaimedRow> rows) {
    Map<Boolean, List<ClaimedRow>> byHasKey =
        rows.stream()
            .sorted(Comparator.comparing(ClaimedRow::id))
            .collect(Collectors.partitioningBy(row -> row.key() != null));
    List<ClaimedRow> keyed = requireNonNull(byHasKey.get(true));
    Function<ClaimedRow, @Nullable Object[]> held = row -> Sql.values(row.id(), row.version());
    database.stepwise(
        sql -> {
          sql.updateEach(DELETE, requireNonNull(byHasKey.get(false)), held);
          List<ClaimedRow> ended = keyed;
          if (database.dialect == Dialect.POSTGRESQL) {
            ended = HandOver.end(sql, keyed, wake);
          } else {
            sql.updateEach(END, keyed, held);
          }
          keys.advance(sql, ended.stream().map(row -> requireNonNull(row.key())).toList());
          return sql.updateEach(DELETE_ENDED, ended, held);
        });
  }

  boolean isCancelled(ClaimedRow row) {
    return database.stepwise(
        sql ->
            sql.exists(
                "select 1 from cdi_async_calls" + HELD + " and cancelled = true",
                row.id(),
                row.version()));
  }

  /** Tells whether this node still had the call. {@link #tidy} must follow. */
  boolean write(ClaimedRow row, Disposition outcome) {
    return switch (outcome.kind()) {
      case DONE ->
          database.stepwise(sql -> sql.update(completion(row), row.id(), row.version())) == 1;
      case DEAD_LETTER -> database.atomically(sql -> bury(sql, row, outcome) || isBuried(sql, row));
      case RETRY -> putBack(row, outcome, outcome.attempt() - 1, 0);
      case POSTPONE, UNKNOWN, RELEASE ->
          putBack(row, outcome, row.earlierAttempts(), row.cutOffs());
    };
  }

  private boolean putBack(ClaimedRow row, Disposition outcome, long attempts, int cutOffs) {
    long now = System.currentTimeMillis();
    String error = stackTrace(outcome.failure());
    int changed =
        database.stepwise(
            sql ->
                sql.update(
                    RELEASE
                        + ", execution_time = case when cancelled then execution_time else ? end, waits_for = ?,"
                        + " consecutive_failures = ?, cut_offs = ?, failures = ?,"
                        + " last_error = coalesce(?, last_error)"
                        + HELD,
                    now + outcome.delay().toMillis(),
                    attempts > 0 ? "retry" : "time",
                    attempts,
                    cutOffs,
                    outcome.failure() == null
                        ? row.failures()
                        : failuresWith(row, Names.brief(outcome.failure())),
                    error,
                    row.id(),
                    row.version()));
    if (outcome.delay().isZero()) {
      wake.accept(row.name());
    }
    return changed == 1;
  }

  /** An earlier try may have committed, and then lost its connection. */
  private static boolean isBuried(Sql sql, ClaimedRow row) throws SQLException {
    return sql.exists(
        "select 1 from cdi_async_calls c join cdi_async_dead_letters d on d.id = c.task_instance where c.task_instance = ? and c.version = ? and c.ended is not null",
        row.id(),
        row.version());
  }

  private boolean bury(Sql sql, ClaimedRow row, Disposition outcome) throws SQLException {
    return sql.update(END, row.id(), row.version()) == 1
        && sql.update(
                "insert into cdi_async_dead_letters (seq, id, name, message, call_key, key_text, made_at, failed_at,"
                    + " attempts, reason, last_error, failures) select {next}, task_instance, task_name, task_data, call_key,"
                    + " key_text, made_at, ?, consecutive_failures + 1, ?, coalesce(?, last_error), ?"
                    + " from cdi_async_calls where task_instance = ?",
                System.currentTimeMillis(),
                database.storable(Sql.fit(outcome.reason(), 1000)),
                stackTrace(outcome.failure()),
                failuresWith(
                    row,
                    outcome.failure() == null ? outcome.reason() : Names.brief(outcome.failure())),
                row.id())
            == 1;
  }

  /** Lets the key's next call go, and removes the row if its call has ended. It may be repeated. */
  void tidy(ClaimedRow row, DurableMethod method) {
    String key = row.key();
    if (key != null && method.options().whenBusy() != Async.WhenBusy.QUEUE) {
      keys.merge(method, key);
    }
    tidy(row);
  }

  private void tidy(ClaimedRow row) {
    String key = row.key();
    database.stepwise(
        sql -> {
          if (key != null) {
            keys.advance(sql, key);
          }
          return sql.update(DELETE_ENDED, row.id(), row.version());
        });
  }

  /**
   * Frees a call whose node is silent. That node may have frozen with the row locked, and the other
   * calls must not wait for it.
   */
  void revive(Execution silent) {
    boolean freed =
        database.atomically(
            sql ->
                sql.exists(
                        "select version from cdi_async_calls where task_instance = ? and version = ?"
                            + " and last_heartbeat <= ? for update skip locked",
                        silent.getId(),
                        silent.version,
                        silent.lastHeartbeat.toEpochMilli())
                    && sql.update(
                            RELEASE
                                + ", consecutive_failures = consecutive_failures + 1, cut_offs = cut_offs + 1"
                                + " where task_instance = ?",
                            silent.getId())
                        == 1);
    if (freed) {
      Log.warn(
          ("The durable call "
                  + Names.quote(silent.getId())
                  + " of "
                  + Names.quote(silent.getTaskName()))
              + (" is taken from the node " + Names.quote(String.valueOf(silent.pickedBy)))
              + ", which has been silent for cdi-async.jdbc.node-timeout");
      wake.accept(silent.getTaskName());
    }
  }

  /**
   * Does the same for methods that this node does not have, which db-scheduler leaves alone. Maybe
   * no node has them any longer, so a call that has ended or is cancelled is removed here.
   */
  void reviveOthers(List<String> ownNames, Instant silentSince) {
    record Silent(ClaimedRow row, String node) {}
    String query =
        ("select " + ClaimedRow.COLUMNS + ", picked_by from cdi_async_calls")
            + (" where last_heartbeat <= ? and task_name not in (" + Sql.marks(ownNames.size()))
            + ") fetch first 50 rows only";
    Object[] values =
        Stream.concat(Stream.<Object>of(silentSince.toEpochMilli()), ownNames.stream()).toArray();
    Sql.Row<Silent> reader = row -> new Silent(ClaimedRow.read(row), row.getString("picked_by"));
    for (Silent silent : database.stepwise(sql -> sql.query(query, reader, values))) {
      if (silent.row.hasEnded() || silent.row.cancelled()) {
        write(silent.row, Disposition.DONE);
        tidy(silent.row);
      } else {
        revive(silent.row.execution(silent.node, silentSince));
      }
    }
  }

  private String failuresWith(ClaimedRow row, String error) {
    return FailureLines.add(row, database.storable(error));
  }

  private @Nullable String stackTrace(@Nullable Throwable failure) {
    return failure == null
        ? null
        : database.storable(Sql.fit(Names.stackTrace(failure), LONGEST_ERROR));
  }
}
