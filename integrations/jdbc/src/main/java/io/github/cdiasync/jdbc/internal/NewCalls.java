package io.github.cdiasync.jdbc.internal;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.delivery.Codec.NewCall;
import io.github.cdiasync.durable.internal.delivery.StoredKey;
import io.github.cdiasync.durable.internal.store.Outbox;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;

/**
 * Inserts calls. It reads nothing, so the isolation level of the caller's transaction does not
 * matter.
 *
 * <p>A keyed call gets its number from the sequence while its transaction holds the key's lock, so
 * the numbers of a key are in the order of the commits. The locks are taken last and in sorted
 * order, and no body holds one, so they make no deadlock and no long wait.
 *
 * @param wake is told the name of a method that has a call which is due
 */
record NewCalls(Database database, Enlistment enlistment, Consumer<String> wake)
    implements Outbox<NewCall> {
  /** Keys share this many locks, so that an idle key needs no row. */
  static final int LOCKS = 1024;

  private static final String INSERT =
      "insert into cdi_async_calls (task_instance, task_name, task_data, execution_time, made_at, waits_for";

  @Override
  public void send(NewCall call) {
    Database.Work<Integer> insert = sql -> insert(sql, List.of(call));
    if (call.key() == null) {
      database.stepwise(insert);
    } else {
      database.atomically(insert);
    }
    committed(List.of(call));
  }

  @Override
  public void checkForTransaction() {
    enlistment.joinCaller();
  }

  @Override
  public void sendInTransaction(List<NewCall> calls) {
    database.asItComes(sql -> insert(sql, calls));
  }

  @Override
  public void committed(List<NewCall> calls) {
    calls.stream()
        .filter(call -> call.due() == null)
        .map(call -> call.envelope().method())
        .distinct()
        .forEach(wake);
  }

  /** A keyed call that is not yet due gets no turn. {@link KeyLines} gives it one later. */
  static int insert(Sql sql, List<NewCall> calls) throws SQLException {
    long now = System.currentTimeMillis();
    int plain =
        sql.updateEach(
            INSERT + ") values (?, ?, ?, ?, ?, nullif(?, ''))",
            calls.stream().filter(call -> call.key() == null).toList(),
            call ->
                Sql.values(
                    call.envelope().id(),
                    call.envelope().method(),
                    call.text(),
                    due(call, now),
                    now,
                    waitsFor(call)));
    List<NewCall> keyed = calls.stream().filter(call -> call.key() != null).toList();
    lock(sql, keyed.stream().map(call -> key(call).id()).toList());
    return plain
        + sql.updateEach(
            INSERT
                + ", call_key, key_text, seq, turn) values (?, ?, ?, ?, ?, nullif(?, ''), ?, ?, {next}, case when ? = 1 then {next} end)",
            keyed,
            call ->
                Sql.values(
                    call.envelope().id(),
                    call.envelope().method(),
                    call.text(),
                    due(call, now),
                    now,
                    waitsFor(call),
                    key(call).id(),
                    Sql.fit(key(call).text(), 500),
                    call.due() == null ? 1 : 0));
  }

  static void lock(Sql sql, List<String> keys) throws SQLException {
    for (int id :
        keys.stream()
            .mapToInt(key -> Math.floorMod(key.hashCode(), LOCKS))
            .distinct()
            .sorted()
            .toArray()) {
      sql.exists("select id from cdi_async_locks where id = ? for update", id);
    }
  }

  private static String waitsFor(NewCall call) {
    return call.due() == null ? "" : "time";
  }

  private static StoredKey key(NewCall call) {
    return requireNonNull(call.key());
  }

  /** Rounded up, so that nothing starts early. */
  private static long due(NewCall call, long now) {
    return call.due() == null ? now : call.due().toEpochMilli() + 1;
  }
}
