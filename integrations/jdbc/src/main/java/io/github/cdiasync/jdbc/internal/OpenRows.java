package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.durable.internal.format.Envelope;
import io.github.cdiasync.extension.internal.admin.CallSource;
import io.github.cdiasync.extension.internal.admin.FoundCall;
import io.github.cdiasync.extension.internal.admin.MethodLoad;
import io.github.cdiasync.extension.internal.admin.Selection;
import io.github.cdiasync.internal.call.Stage;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The selected calls in one part of the table of calls, by the time when they are due. */
record OpenRows(Part part, Rows rows, Selection selection, JdbcAdmin store) implements CallSource {
  private static final int BATCH = 500;
  private static final Rows.Index IN_TURNS = new Rows.Index("call_key", "turn");

  /** Each part is one range of an index. */
  enum Part {
    RUNNING(State.RUNNING, null, "picked", "picked = true and ended is null"),
    /** It includes calls from a node whose clock is up to a minute ahead. */
    DUE(
        State.WAITING,
        null,
        "picked",
        "picked = false and execution_time <= ? and (execution_time <= ? or waits_for is null) and ended is null"),
    RETRY(
        State.RETRYING,
        Stage.Wait.RETRY,
        "waits_for",
        "waits_for = 'retry' and execution_time > ?"),
    PARKED(State.WAITING, Stage.Wait.KEY, "picked", "picked = false and execution_time is null"),
    LATER(
        State.SCHEDULED, Stage.Wait.TIME, "waits_for", "waits_for = 'time' and execution_time > ?");

    final State state;
    private final Stage.@Nullable Wait waitsFor;
    private final String indexColumn;
    private final String condition;

    Part(State state, Stage.@Nullable Wait waitsFor, String indexColumn, String condition) {
      this.state = state;
      this.waitsFor = waitsFor;
      this.indexColumn = indexColumn;
      this.condition = condition;
    }

    Rows.Index index() {
      String fixed = "task_name, " + indexColumn;
      return this == PARKED
          ? new Rows.Index(fixed + ", execution_time", "task_instance")
          : new Rows.Index(fixed, "execution_time, task_instance");
    }

    Rows of(Rows all) {
      long now = System.currentTimeMillis();
      return switch (this) {
        case DUE -> all.and(condition, now + Duration.ofMinutes(1).toMillis(), now);
        case RETRY, LATER -> all.and(condition, now);
        case RUNNING, PARKED -> all.and(condition);
      };
    }
  }

  private record Row(FoundCall call, @Nullable String key) {}

  @Override
  public String name() {
    return part.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public List<FoundCall> find(@Nullable String after, int size) {
    List<FoundCall> calls = read(after, size).stream().map(Row::call).toList();
    if (part == Part.RUNNING && !calls.isEmpty()) {
      store.nodes.addActivity(calls);
    }
    if (part == Part.DUE && !calls.isEmpty()) {
      Set<String> paused = store.paused();
      calls.forEach(
          call ->
              call.waitsFor =
                  paused.contains(call.method())
                      ? Stage.Wait.PAUSE.toString()
                      : "a node to take it");
    }
    return calls;
  }

  /**
   * Parked calls have no time. Those of one key are in the order of their turns, and others in
   * none.
   */
  private List<Row> read(@Nullable String after, int size) {
    boolean inTurns = part == Part.PARKED && selection.byKey();
    String rank = inTurns ? "turn" : part == Part.PARKED ? "0" : "execution_time";
    Rows rest = part.of(rows);
    if (after != null) {
      String[] position = after.split(" ", 2);
      long last = CallSource.number(position[0]);
      String id = Sql.fit(position[position.length - 1], Envelope.LONGEST_NAME);
      rest =
          rank.equals("0")
              ? rest.and("task_instance > ?", id)
              : rest.and("(" + rank + ", task_instance) > (?, ?)", last, id);
    }
    String columns =
        "task_instance, task_name, "
            + rank
            + " as place, made_at, consecutive_failures, call_key, key_text, picked_by, cancelled, failures"
            + (selection.query().id() == null ? "" : ", last_error, task_data");
    return rest.first(
        size, columns, inTurns ? IN_TURNS : part.index(), "place, task_instance", this::describe);
  }

  private Row describe(ResultSet row) throws SQLException {
    FoundCall call =
        store.describe(row, part.state, row.getInt("consecutive_failures") + 1, selection);
    long place = row.getLong("place");
    call.position = place + " " + call.id();
    call.waitsFor = part.waitsFor == null ? null : part.waitsFor.toString();
    call.dueAt = part == Part.RETRY || part == Part.LATER ? Instant.ofEpochMilli(place) : null;
    call.node = row.getString("picked_by");
    call.stopping = row.getBoolean("cancelled");
    return new Row(call, row.getString("call_key"));
  }

  @Override
  public long count(long enough) {
    return part.of(rows).count(enough);
  }

  @Override
  public void addTo(Function<String, MethodLoad> loads) {
    part.of(rows)
        .addTo(
            store.byStoredName(loads),
            part.state,
            part.index(),
            part == Part.PARKED ? "coalesce(parked_at, made_at)" : "execution_time");
  }

  /** It stops at the number that there were, since callers may add calls faster than they go. */
  @Override
  public long cancel() {
    long cancelled = 0;
    String after = null;
    for (long left = count(Long.MAX_VALUE); left > 0; left -= BATCH) {
      List<Row> batch = read(after, BATCH);
      if (batch.isEmpty()) {
        break;
      }
      // The calls that whenBusy has merged into these end with them.
      batch.forEach(row -> store.merge(row.call.method(), row.key));
      cancelled +=
          rows.database()
              .stepwise(sql -> part == Part.RUNNING ? mark(sql, batch) : remove(sql, batch));
      after = batch.get(batch.size() - 1).call.position;
    }
    if (part == Part.RUNNING && cancelled > 0) {
      store.nodes.cancelMarked();
    }
    return cancelled;
  }

  /**
   * The node that has the call ends it. The version stays, so that node keeps the key until then.
   */
  private static int mark(Sql sql, List<Row> batch) throws SQLException {
    return sql.updateEach(
        "update cdi_async_calls set cancelled = true where task_instance = ? and picked = true and cancelled = false and ended is null",
        ids(batch),
        Sql::values);
  }

  private int remove(Sql sql, List<Row> batch) throws SQLException {
    int removed = 0;
    for (Map.Entry<Optional<String>, List<Row>> ofKey :
        batch.stream()
            .collect(Collectors.groupingBy(row -> Optional.ofNullable(row.key)))
            .entrySet()) {
      List<String> ids = ids(ofKey.getValue());
      removed +=
          ofKey.getKey().isPresent()
              ? store.keys.remove(sql, ofKey.getKey().get(), ids)
              : sql.updateEach(
                  "delete from cdi_async_calls where task_instance = ? and picked = false",
                  ids,
                  Sql::values);
    }
    return removed;
  }

  private static List<String> ids(List<Row> batch) {
    return batch.stream().map(row -> row.call.id()).sorted().toList();
  }
}
