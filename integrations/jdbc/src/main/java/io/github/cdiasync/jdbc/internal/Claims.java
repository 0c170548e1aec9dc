package io.github.cdiasync.jdbc.internal;

import com.github.kagkarlsson.scheduler.jdbc.DefaultJdbcCustomization;
import com.github.kagkarlsson.scheduler.jdbc.JdbcTaskRepositoryContext;
import com.github.kagkarlsson.scheduler.task.Execution;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Claims due rows for db-scheduler, by its own protocol. Its queries take the oldest calls of any
 * name, so a backlog of one method would hold up all others. These take one method at a time.
 */
final class Claims extends DefaultJdbcCustomization {
  /** The condition for a method's due calls. It takes the name and the time. */
  static final String DUE = "task_name = ? and picked = false and execution_time <= ?";

  /** A node learns of a pause only at its next look. It takes the name. */
  private static final String NOT_PAUSED =
      "not exists (select 1 from cdi_async_pauses where name = ?) and ";

  /** It takes the node and the time. */
  private static final String PICK =
      "update cdi_async_calls set picked = true, picked_by = ?, last_heartbeat = ?, version = version + 1";

  private final Database database;
  private final String node;
  private final BiFunction<Claims, Instant, List<ClaimedRow>> chooser;

  /** Takes what decides which calls to claim, each time that db-scheduler asks for some. */
  Claims(Database database, String node, BiFunction<Claims, Instant, List<ClaimedRow>> chooser) {
    super(true);
    this.database = database;
    this.node = node;
    this.chooser = chooser;
  }

  String table() {
    return database.prefix + "calls";
  }

  /** Follows {@link #DUE}. */
  static String oldest(Dialect dialect, int count) {
    return dialect.orderBy("task_name, picked", "execution_time")
        + " fetch first "
        + count
        + " rows only";
  }

  /** What one look at the database has shown, as the names of methods. */
  record Look(Set<String> withDueCalls, Set<String> paused) {}

  /** It is one statement, since an idle node makes it several times a second. */
  Look look(List<String> names, Instant now) {
    String one =
        " union all (select task_name, 0 from cdi_async_calls where "
            + DUE
            + oldest(database.dialect, 1)
            + ")";
    Look look = new Look(new HashSet<>(), new HashSet<>());
    database.stepwise(
        sql ->
            sql.query(
                "(select name, 1 from cdi_async_pauses)" + one.repeat(names.size()),
                row -> (row.getInt(2) == 1 ? look.paused : look.withDueCalls).add(row.getString(1)),
                names.stream()
                    .flatMap(name -> Stream.<Object>of(name, now.toEpochMilli()))
                    .toArray()));
    return look;
  }

  /** The id of the oldest call that waits for the key of one of these. */
  Optional<String> oldestBehind(List<@Nullable String> ids) {
    String query =
        "select w.task_instance from cdi_async_calls h join cdi_async_calls w on w.call_key = h.call_key and w.turn > h.turn"
            + (" where h.task_instance in ("
                + Sql.marks(ids.size())
                + ") order by w.turn fetch first 1 rows only");
    return database
        .stepwise(sql -> sql.query(query, row -> row.getString(1), ids.toArray()))
        .stream()
        .findFirst();
  }

  /** The id of a method's oldest due call. */
  Optional<String> oldestDue(String name) {
    return database
        .stepwise(
            sql ->
                sql.query(
                    "select task_instance from cdi_async_calls where "
                        + DUE
                        + oldest(database.dialect, 1),
                    row -> row.getString(1),
                    name,
                    System.currentTimeMillis()))
        .stream()
        .findFirst();
  }

  /** Claims a method's oldest due calls. Tells whether it may have more. */
  boolean claimOldest(String name, int count, Instant now, Consumer<ClaimedRow> claimed) {
    return claim(
            NOT_PAUSED + DUE + oldest(database.dialect, count),
            List.of(name, name, now.toEpochMilli()),
            now,
            claimed)
        == count;
  }

  /** Claims those of the calls that are still due. */
  void claimThese(String name, List<String> ids, Instant now, Consumer<ClaimedRow> claimed) {
    if (!ids.isEmpty()) {
      List<Object> values = new ArrayList<>(List.of(name));
      values.addAll(ids);
      values.add(now.toEpochMilli());
      claim(
          NOT_PAUSED
              + "task_instance in ("
              + Sql.marks(ids.size())
              + ") and picked = false and execution_time <= ?",
          values,
          now,
          claimed);
    }
  }

  /** Returns how many rows met the condition, with those that another node got first. */
  private int claim(
      String condition, List<Object> values, Instant now, Consumer<ClaimedRow> claimed) {
    if (database.dialect == Dialect.POSTGRESQL) {
      String statement =
          PICK
              + " where task_instance = any (array (select task_instance from cdi_async_calls where "
              + condition
              + " for update skip locked)) returning "
              + ClaimedRow.COLUMNS;
      Object[] all =
          Stream.concat(Stream.<Object>of(node, now.toEpochMilli()), values.stream()).toArray();
      List<ClaimedRow> rows = database.stepwise(sql -> sql.query(statement, ClaimedRow::read, all));
      rows.forEach(claimed);
      return rows.size();
    }
    String statement = "select " + ClaimedRow.COLUMNS + " from cdi_async_calls where " + condition;
    List<ClaimedRow> rows =
        database.stepwise(sql -> sql.query(statement, ClaimedRow::read, values.toArray()));
    String pick = PICK + " where task_instance = ? and version = ? and picked = false";
    for (ClaimedRow row : rows) {
      if (database.stepwise(
              sql -> sql.update(pick, node, now.toEpochMilli(), row.id(), row.version()))
          == 1) {
        claimed.accept(row.nextVersion());
      }
    }
    return rows.size();
  }

  @Override
  public boolean supportsSingleStatementLockAndFetch() {
    return true;
  }

  @Override
  public List<Execution> lockAndFetchSingleStatement(
      JdbcTaskRepositoryContext context, Instant now, int limit, boolean byPriority) {
    return chooser.apply(this, now).stream().map(row -> row.execution(node, now)).toList();
  }

  // Times are numbers, which no time zone of a JVM, a session or a server can shift.

  @Override
  public void setInstant(PreparedStatement statement, int index, @Nullable Instant value)
      throws SQLException {
    statement.setObject(index, value == null ? null : value.toEpochMilli(), Types.BIGINT);
  }

  @Override
  public @Nullable Instant getInstant(ResultSet row, String column) throws SQLException {
    long millis = row.getLong(column);
    return row.wasNull() ? null : Instant.ofEpochMilli(millis);
  }

  /** db-scheduler never needs a call's text, and must not take it for a serialised object. */
  @Override
  public byte @Nullable [] getTaskData(ResultSet row, String column) {
    return null;
  }
}
