package io.github.cdiasync.jdbc.internal;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.Async;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.format.Envelope;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.methods.DurableMethods;
import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.extension.internal.admin.CallSource;
import io.github.cdiasync.extension.internal.admin.FoundCall;
import io.github.cdiasync.extension.internal.admin.MethodLoad;
import io.github.cdiasync.extension.internal.admin.Selection;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.extension.internal.schedule.RunningSchedule;
import io.github.cdiasync.jdbc.internal.Rows.Table;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The database as an operator sees it. */
final class JdbcAdmin implements StoreAdmin {
  private final Database database;
  private final DurableDelivery delivery;
  private final DurableMethods methods;
  private final List<ClusterSchedule> schedules;
  private final Runnable pausesChanged;
  final KeyLines keys;
  final Nodes nodes;

  JdbcAdmin(
      NewCalls calls,
      DurableDelivery delivery,
      Nodes nodes,
      List<ClusterSchedule> schedules,
      Runnable pausesChanged) {
    this.database = calls.database();
    this.delivery = delivery;
    this.methods = delivery.methods();
    this.schedules = schedules;
    this.pausesChanged = pausesChanged;
    this.keys = new KeyLines(database, calls.wake());
    this.nodes = nodes;
  }

  @Override
  public String place() {
    return "database";
  }

  @Override
  public void probe() {
    database.probe();
  }

  @Override
  public Optional<String> methodStoredAs(String name) {
    boolean known =
        methods.named(name) != null
            || paused().contains(name)
            || Table.CALLS.names(database).contains(name)
            || Table.DEAD.names(database).contains(name);
    return known ? Optional.of(methods.labelOf(name)) : Optional.empty();
  }

  @Override
  public List<CallSource> sources(Selection selection) {
    List<CallSource> sources = new ArrayList<>();
    Rows calls = Rows.of(database, Table.CALLS, selection, methods);
    for (OpenRows.Part part : OpenRows.Part.values()) {
      if (selection.includes(part.state)) {
        sources.add(new OpenRows(part, calls, selection, this));
      }
    }
    if (selection.includes(State.DEAD)) {
      sources.add(new DeadRows(Rows.of(database, Table.DEAD, selection, methods), selection, this));
    }
    return sources;
  }

  /**
   * Reads what calls and dead letters have in common. The id and the name are the first columns.
   */
  FoundCall describe(ResultSet row, State state, int attempt, Selection selection)
      throws SQLException {
    FoundCall call =
        new FoundCall(
            row.getString(1),
            methods.labelOf(row.getString(2)),
            state,
            Instant.ofEpochMilli(row.getLong("made_at")),
            attempt);
    DurableMethod method = methods.named(row.getString(2));
    call.key =
        method != null && method.options().key().isEmpty() ? null : row.getString("key_text");
    call.failures = FailureLines.read(row.getString("failures"));
    if (selection.query().id() != null) {
      String text = row.getString("task_data");
      call.stackTrace = row.getString("last_error");
      call.arguments = () -> delivery.peek(text).map(Envelope::arguments).orElse(List.of());
    }
    return call;
  }

  /** The {@code whenBusy} of the method with this stored name. */
  Async.WhenBusy whenBusy(String name) {
    DurableMethod method = methods.named(name);
    return method == null ? Async.WhenBusy.QUEUE : method.options().whenBusy();
  }

  /** Merges the calls of a key now. Otherwise that happens only when one falls due or ends. */
  void merge(String label, @Nullable String key) {
    String name = methods.nameOf(label);
    if (key != null && whenBusy(name) != Async.WhenBusy.QUEUE) {
      keys.merge(requireNonNull(methods.named(name)), key);
    }
  }

  /** The loads by stored name. */
  Function<String, MethodLoad> byStoredName(Function<String, MethodLoad> loads) {
    return loads.compose(methods::labelOf);
  }

  @Override
  public Set<String> paused() {
    return Set.copyOf(
        database.stepwise(
            sql ->
                sql.query(
                    "select name from cdi_async_pauses",
                    row -> methods.labelOf(row.getString(1)))));
  }

  @Override
  public void setPaused(String method, boolean pause) {
    String statement =
        pause
            ? "insert into cdi_async_pauses (name) values (?)"
            : "delete from cdi_async_pauses where name = ?";
    try {
      if (paused().contains(method) != pause) {
        database.stepwise(sql -> sql.update(statement, methods.nameOf(method)));
      }
    } catch (StoreFailure failure) {
      if (paused().contains(method) != pause) { // Otherwise another operator was quicker.
        throw failure;
      }
    }
    pausesChanged.run();
  }

  @Override
  public List<RunningSchedule> schedules() {
    return List.copyOf(schedules);
  }

  @Override
  public List<Node> nodes() {
    return nodes.list();
  }
}
