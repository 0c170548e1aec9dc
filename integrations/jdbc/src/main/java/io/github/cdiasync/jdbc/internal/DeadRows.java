package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.Async;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.extension.internal.admin.CallSource;
import io.github.cdiasync.extension.internal.admin.FoundCall;
import io.github.cdiasync.extension.internal.admin.MethodLoad;
import io.github.cdiasync.extension.internal.admin.Selection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The selected dead letters in the database, newest first. */
record DeadRows(Rows rows, Selection selection, JdbcAdmin store) implements CallSource {
  private static final int BATCH = 500;
  private static final Rows.Index OLDEST_FIRST = new Rows.Index("name", "seq");
  private static final Rows.Index NEWEST_FIRST = new Rows.Index("name desc", "seq desc");

  private record Dead(long seq, String id, String name, @Nullable String key) {}

  @Override
  public String name() {
    return "dead";
  }

  @Override
  public List<FoundCall> find(@Nullable String after, int size) {
    String columns =
        "id, name, seq, made_at, attempts, key_text, failures, failed_at, reason"
            + (selection.query().id() == null ? "" : ", last_error, message as task_data");
    Rows rest = after == null ? rows : rows.and("seq < ?", CallSource.number(after));
    return rest.first(size, columns, NEWEST_FIRST, "seq desc", this::describe);
  }

  private FoundCall describe(ResultSet row) throws SQLException {
    FoundCall call = store.describe(row, State.DEAD, row.getInt("attempts"), selection);
    call.position = Long.toString(row.getLong("seq"));
    if (call.failures.isEmpty()) {
      call.failures =
          List.of(
              new CallInfo.Failure(
                  call.attempt(),
                  Instant.ofEpochMilli(row.getLong("failed_at")),
                  row.getString("reason")));
    }
    return call;
  }

  @Override
  public long count(long enough) {
    return rows.count(enough);
  }

  @Override
  public void addTo(Function<String, MethodLoad> loads) {
    rows.addTo(store.byStoredName(loads), State.DEAD, OLDEST_FIRST, "0");
  }

  @Override
  public long delete() {
    return inBatches(batch -> rows.database().atomically(sql -> delete(sql, batch)));
  }

  private static int delete(Sql sql, List<Dead> batch) throws SQLException {
    return sql.updateEach(
        "delete from cdi_async_dead_letters where seq = ?", batch, dead -> Sql.values(dead.seq));
  }

  @Override
  public long retry() {
    return inBatches(
        batch -> {
          removeEndedRows(batch);
          int retried = rows.database().atomically(sql -> putBack(sql, batch));
          batch.stream().map(Dead::name).distinct().forEach(store.keys.wake());
          return retried;
        });
  }

  /** A call's row stays for a moment after its dead letter is written, and has the same id. */
  private void removeEndedRows(List<Dead> batch) {
    rows.database()
        .stepwise(
            sql -> {
              for (String[] ended :
                  sql.query(
                      "select task_instance, call_key from cdi_async_calls where ended is not null and task_instance in ("
                          + Sql.marks(batch.size())
                          + ")",
                      row -> new String[] {row.getString(1), row.getString(2)},
                      batch.stream().map(Dead::id).toArray())) {
                if (ended[1] != null) {
                  store.keys.advance(sql, ended[1]);
                }
                sql.update(
                    "delete from cdi_async_calls where task_instance = ? and ended is not null",
                    ended[0]);
              }
              return true;
            });
  }

  /**
   * A keyed call goes to the end of its key's line. For {@code REPLACE} it still counts as older
   * than any open call. The version begins at the time, above any that a frozen node may still have
   * for this id.
   */
  private int putBack(Sql sql, List<Dead> batch) throws SQLException {
    long now = System.currentTimeMillis();
    NewCalls.lock(sql, batch.stream().flatMap(dead -> Stream.ofNullable(dead.key)).toList());
    // This waits for another operator who has the same rows, and who then leaves none to copy.
    sql.updateEach(
        "update cdi_async_dead_letters set attempts = attempts where seq = ?",
        batch,
        dead -> Sql.values(dead.seq));
    for (Dead dead : batch) { // MariaDB cannot send this statement in a batch.
      sql.update(
          "insert into cdi_async_calls (task_instance, task_name, task_data, execution_time, version, made_at, last_error,"
              + " failures, call_key, key_text, seq, turn) select id, name, message, ?, ?, made_at, last_error, failures,"
              + " call_key, key_text, case when ? = 1 then seq - 4000000000000000000 else {next} end, case when call_key is not null then {next} end"
              + " from cdi_async_dead_letters where seq = ?",
          now,
          now,
          store.whenBusy(dead.name) == Async.WhenBusy.REPLACE ? 1 : 0,
          dead.seq);
    }
    return delete(sql, batch);
  }

  /**
   * Oldest first, and only those that are there now, since a retried call may come straight back.
   */
  private long inBatches(ToIntFunction<List<Dead>> action) {
    List<Long> newest = rows.first(1, "seq", NEWEST_FIRST, "seq desc", row -> row.getLong(1));
    long changed = 0;
    for (long last = Long.MIN_VALUE; !newest.isEmpty() && last < newest.get(0); ) {
      List<Dead> batch =
          rows.and("seq > ? and seq <= ?", last, newest.get(0))
              .first(
                  BATCH,
                  "seq, id, name, call_key",
                  OLDEST_FIRST,
                  "seq",
                  row ->
                      new Dead(
                          row.getLong(1), row.getString(2), row.getString(3), row.getString(4)));
      if (batch.isEmpty()) {
        break;
      }
      changed += action.applyAsInt(batch);
      last = batch.get(batch.size() - 1).seq;
    }
    return changed;
  }
}
