package io.github.cdiasync.jdbc.internal;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Ends keyed calls on PostgreSQL, where one statement can do all three steps of {@link KeyLines}.
 *
 * <p>That is only safe while the statement holds the lock of the key's next call. One that is being
 * added or cancelled could be parked behind a call that is gone. So a call with no such successor
 * only gives up its turn. Successors are never waited for, since they are not in the order of ids.
 */
final class HandOver {
  private static final String STATEMENT =
      """
      with held as (
        select task_instance, call_key, turn from cdi_async_calls
        where task_instance = any (?) and task_instance || ' ' || version = any (?) and ended is null
        order by task_instance collate "C" for update),
      unparked as (
        update cdi_async_calls set execution_time = coalesce(execution_time, ?), version = version + 1
        where task_instance = any (array (
          select task_instance from cdi_async_calls where task_instance = any (array (
            select (select task_instance from cdi_async_calls n where n.call_key = held.call_key and n.turn > held.turn
              order by n.call_key, n.turn fetch first 1 rows only) from held))
          and picked = false and turn is not null for update skip locked))
        returning call_key, task_name),
      pairs as (select task_instance, task_name from held left join unparked using (call_key)),
      deleted as (
        delete from cdi_async_calls
        where task_instance = any (array (select task_instance from pairs where task_name is not null))),
      ended as (
        update cdi_async_calls set turn = null, ended = {next}
        where task_instance = any (array (select task_instance from pairs where task_name is null)))
      select task_instance, task_name from pairs where task_name is not null
      """;

  private HandOver() {}

  /** Returns the rows that still need the last two steps. It may be repeated. */
  static List<ClaimedRow> end(Sql sql, List<ClaimedRow> rows, Consumer<String> wake)
      throws SQLException {
    if (rows.isEmpty()) {
      return rows;
    }
    String[] ids = rows.stream().map(ClaimedRow::id).toArray(String[]::new);
    String[] claims =
        rows.stream().map(row -> row.id() + " " + row.version()).toArray(String[]::new);
    record Done(String id, String nextMethod) {}
    List<ClaimedRow> left = new ArrayList<>(rows);
    for (Done done :
        sql.query(
            STATEMENT,
            row -> new Done(row.getString(1), row.getString(2)),
            ids,
            claims,
            System.currentTimeMillis())) {
      left.removeIf(row -> row.id().equals(done.id));
      wake.accept(done.nextMethod);
    }
    return left;
  }
}
