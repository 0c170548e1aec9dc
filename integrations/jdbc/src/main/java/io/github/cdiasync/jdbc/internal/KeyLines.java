package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.Async;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the calls of each key in order. The one with the lowest {@code turn} may be claimed.
 *
 * <p>One that is due and has to wait is <i>parked</i>: it loses its {@code execution_time}, so that
 * a long line slows no other key. A call that ends first gives up its turn, then unparks the next,
 * and is deleted last. If its node dies in between, the next node that claims it goes on from
 * there.
 *
 * <p>Every change names its row by the primary key. On MariaDB a wider one would lock gaps in an
 * index, and could deadlock a caller.
 *
 * @param wake is told the name of a method that has a call which is due
 */
record KeyLines(Database database, Consumer<String> wake) {
  private static final int PAGE = 500;

  /**
   * The outcome of one look at a method's due calls.
   *
   * @param ready the ids of those that may be claimed, oldest first
   * @param more whether another look may find others
   */
  record Sorted(List<String> ready, int parked, boolean more) {}

  private record Due(
      String id, long version, @Nullable String key, boolean hasNoTurn, boolean waits) {}

  private record Rival(String id, long seq, boolean waits, long busyUntil, long dueAt) {}

  /**
   * The outcome of a merge.
   *
   * @param ids the calls that it merged
   * @param survivor the newest call, if that is now the first of its key
   */
  record Merged(Set<String> ids, Optional<String> survivor) {}

  private record Removed(int count, Set<String> firstOfKey) {}

  /** Looks at the oldest due calls of a method: merges them, gives them turns, or parks them. */
  Sorted sortOut(DurableMethod method, int wanted, long now) {
    int count = Math.min(wanted, PAGE);
    List<Due> page = database.stepwise(sql -> due(sql, method, count, now));
    List<Due> left = new ArrayList<>(page);
    if (method.options().whenBusy() != Async.WhenBusy.QUEUE) {
      for (String key : keysOf(page.stream())) {
        Merged merged = merge(method, key);
        // The survivor is claimed in this look, since the next may find it replaced in its turn.
        merged.survivor.ifPresent(
            id ->
                left.replaceAll(
                    call ->
                        merged.ids.contains(call.id) ? new Due(id, 0, key, false, false) : call));
        left.removeIf(call -> merged.ids.contains(call.id));
      }
    }
    keysOf(left.stream().filter(Due::hasNoTurn)).forEach(key -> giveTurns(key, now));
    List<Due> waiting =
        left.stream().filter(Due::waits).sorted(Comparator.comparing(Due::id)).toList();
    int parked = waiting.isEmpty() ? 0 : database.stepwise(sql -> park(sql, waiting));
    List<String> ready =
        left.stream()
            .filter(call -> !call.hasNoTurn && !call.waits)
            .map(Due::id)
            .distinct()
            .toList();
    return new Sorted(ready, parked, page.size() == count || ready.size() + parked < page.size());
  }

  /** The subquery can find the call itself, or MariaDB would read all calls of the key. */
  private List<Due> due(Sql sql, DurableMethod method, int count, long now) throws SQLException {
    return sql.query(
        "select task_instance, version, call_key, call_key is not null and turn is null and ended is null,"
            + " (select e.turn from cdi_async_calls e where e.call_key = c.call_key and e.turn <= c.turn"
            + " order by e.call_key, e.turn fetch first 1 rows only) < c.turn"
            + " from cdi_async_calls c where "
            + Claims.DUE
            + Claims.oldest(database.dialect, count),
        row ->
            new Due(
                row.getString(1),
                row.getLong(2),
                row.getString(3),
                row.getBoolean(4),
                row.getBoolean(5)),
        method.name(),
        now);
  }

  private static List<String> keysOf(Stream<Due> calls) {
    return calls.flatMap(call -> Stream.ofNullable(call.key)).distinct().toList();
  }

  /** A call that has become the first meanwhile has a new version, and so stays due. */
  private static int park(Sql sql, List<Due> calls) throws SQLException {
    return sql.updateEach(
        "update cdi_async_calls set parked_at = execution_time, execution_time = null, version = version + 1 where task_instance = ? and version = ?",
        calls,
        call -> Sql.values(call.id, call.version));
  }

  /** Puts the delayed calls of a key that are now due at the end of its line. */
  private void giveTurns(String key, long now) {
    database.atomically(
        sql -> {
          NewCalls.lock(sql, List.of(key));
          return sql.updateEach(
              "update cdi_async_calls set turn = {next} where task_instance = ? and turn is null and ended is null",
              sql.query(
                  "select task_instance from cdi_async_calls where call_key = ? and turn is null and ended is null"
                      + " and execution_time <= ? order by execution_time, seq fetch first "
                      + PAGE
                      + " rows only",
                  row -> row.getString(1),
                  key,
                  now),
              Sql::values);
        });
  }

  void advance(Sql sql, String key) throws SQLException {
    advance(sql, List.of(key));
  }

  void advance(Sql sql, List<String> keys) throws SQLException {
    advance(sql, keys, System.currentTimeMillis());
  }

  /**
   * Unparks the first call of each key, and returns their ids. Its version changes even if it is
   * not parked yet.
   *
   * @param since the latest time from which such a call is due, unless it has a delay or a back-off
   */
  private Set<String> advance(Sql sql, List<String> keys, long since) throws SQLException {
    if (keys.isEmpty()) {
      return Set.of();
    }
    String first =
        "(select task_instance, task_name from cdi_async_calls where call_key = ? and turn is not null"
            + database.dialect.orderBy("call_key", "turn")
            + " fetch first 1 rows only)";
    Map<String, String> namesById = new TreeMap<>();
    sql.query(
            String.join(" union all ", Collections.nCopies(keys.size(), first)),
            row -> Map.entry(row.getString(1), row.getString(2)),
            keys.toArray())
        .forEach(call -> namesById.put(call.getKey(), call.getValue()));
    sql.updateEach(
        "update cdi_async_calls set execution_time = case when execution_time is null"
            + " or (waits_for is null and execution_time > ?) then ? else execution_time end, version = version + 1"
            + " where task_instance = ? and picked = false",
        List.copyOf(namesById.keySet()),
        id -> Sql.values(since, since, id));
    namesById.values().forEach(wake);
    return namesById.keySet();
  }

  /**
   * Applies {@code whenBusy} to the calls of one method and key. The call that is left takes the
   * place of the oldest among the method's due calls. Otherwise a key that changes often would go
   * to the back each time, and never run.
   */
  Merged merge(DurableMethod method, String key) {
    return database.stepwise(
        sql -> {
          Set<String> all = new HashSet<>();
          long since = System.currentTimeMillis();
          List<Rival> page;
          List<String> merged;
          Removed removed;
          do {
            page = rivals(sql, method, key);
            merged =
                method.options().whenBusy() == Async.WhenBusy.SKIP ? skipped(page) : replaced(page);
            all.addAll(merged);
            since =
                page.stream()
                    .filter(call -> all.contains(call.id))
                    .mapToLong(Rival::dueAt)
                    .reduce(since, Math::min);
            removed = remove(sql, key, merged, since);
            method.plan().counters().mergedInStore(removed.count);
          } while (page.size() == PAGE && !merged.isEmpty());
          return new Merged(
              all,
              page.stream()
                  .map(Rival::id)
                  .reduce((older, newer) -> newer)
                  .filter(removed.firstOfKey::contains));
        });
  }

  /**
   * The column {@code ended} holds the sequence's number when the call ended; 0 if it never ran.
   */
  private static List<Rival> rivals(Sql sql, DurableMethod method, String key) throws SQLException {
    return sql.query(
        "select task_instance, seq, picked = false and ended is null, coalesce(ended, "
            + Long.MAX_VALUE
            + ("), coalesce(execution_time, " + Long.MAX_VALUE + ")")
            + " from cdi_async_calls where call_key = ? and task_name = ? and coalesce(ended, 1) > 0 and cancelled = false"
            + " order by seq fetch first "
            + PAGE
            + " rows only",
        row ->
            new Rival(
                row.getString(1),
                row.getLong(2),
                row.getBoolean(3),
                row.getLong(4),
                row.getLong(5)),
        key,
        method.name());
  }

  /** Those that were committed while an earlier one waited or ran. */
  private static List<String> skipped(List<Rival> calls) {
    List<String> skipped = new ArrayList<>();
    long busyUntil = 0;
    for (Rival call : calls) {
      if (call.waits && call.seq < busyUntil) {
        skipped.add(call.id);
      } else {
        busyUntil = Math.max(busyUntil, call.busyUntil);
      }
    }
    return skipped;
  }

  /** Those that wait, except for the newest call. */
  private static List<String> replaced(List<Rival> calls) {
    return calls.stream()
        .limit(Math.max(0, calls.size() - 1))
        .filter(Rival::waits)
        .map(Rival::id)
        .toList();
  }

  /** Removes calls unless they have been claimed, and returns how many. */
  int remove(Sql sql, String key, List<String> ids) throws SQLException {
    return remove(sql, key, ids, System.currentTimeMillis()).count;
  }

  private Removed remove(Sql sql, String key, List<String> ids, long since) throws SQLException {
    if (ids.isEmpty()) {
      return new Removed(0, Set.of());
    }
    List<String> sorted = ids.stream().sorted().toList();
    int removed =
        sql.updateEach(
            "update cdi_async_calls set ended = 0, turn = null, execution_time = 0, version = version + 1"
                + " where task_instance = ? and picked = false and ended is null",
            sorted,
            Sql::values);
    Set<String> first = advance(sql, List.of(key), since);
    sql.updateEach(
        "delete from cdi_async_calls where task_instance = ? and ended = 0", sorted, Sql::values);
    return new Removed(removed, first);
  }
}
