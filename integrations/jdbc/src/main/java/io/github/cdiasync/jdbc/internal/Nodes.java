package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.extension.internal.admin.FoundCall;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.internal.time.Pause;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * This node's row in the table of nodes, and what the other rows say. Each second, while it runs
 * calls, it writes their progress there and looks for those that were cancelled elsewhere. Progress
 * stays out of the calls' own rows, which a body's transaction may be about to change.
 */
final class Nodes {
  private static final Duration TICK = Duration.ofSeconds(1);
  private static final Duration FORGOTTEN_AFTER = Duration.ofHours(1);
  private static final int FIELDS = 5;

  private final Engine engine;
  private final ThreadFactory threads;
  private final Database database;
  private final Duration timeout;
  private final Chore ticks;
  private final String id = UUID.randomUUID().toString();
  private final long startedAt = System.currentTimeMillis();
  private volatile int consumers;

  // Only one tick uses these at a time.
  private volatile String written = "";
  private volatile Deadline heartbeat = Deadline.after(Duration.ZERO);

  Nodes(Host host, Database database, Duration timeout) {
    this.engine = host.engine();
    this.threads = host.environment().platform().factory("jdbc-stop");
    this.database = database;
    this.timeout = timeout;
    this.ticks = new Chore(engine, TICK, this::tick);
  }

  static String ownName() {
    return Sql.fit(Objects.requireNonNullElse(System.getenv("HOSTNAME"), "node"), 38)
        + ":"
        + ProcessHandle.current().pid();
  }

  void start(int mostCalls) {
    consumers = mostCalls;
    database.stepwise(
        sql ->
            sql.update(
                "delete from cdi_async_nodes where seen_at < ?", startedAt - forgottenAfter()));
    write("");
    ticks.start();
  }

  private long forgottenAfter() {
    return timeout.plus(FORGOTTEN_AFTER).toMillis();
  }

  private void tick() {
    cancelMarked();
    String lines = ownLines().collect(Collectors.joining("\n"));
    if (!lines.equals(written) || heartbeat.passed()) {
      write(lines);
    }
  }

  private void write(String lines) {
    long now = System.currentTimeMillis();
    database.stepwise(
        sql ->
            engine.isClosed()
                || sql.update(
                        "update cdi_async_nodes set seen_at = ?, running = ? where id = ?",
                        now,
                        lines,
                        id)
                    == 1
                || sql.update(
                        "insert into cdi_async_nodes (id, name, started_at, seen_at, consumers, running) values (?, ?, ?, ?, ?, ?)",
                        id,
                        ownName(),
                        startedAt,
                        now,
                        consumers,
                        lines)
                    == 1);
    written = lines;
    heartbeat = Deadline.after(timeout.dividedBy(6));
  }

  private List<Call> running() {
    return engine.calls(call -> call.invocation().isListedByItsStore());
  }

  /** Interrupts this node's calls whose rows are marked as cancelled. */
  void cancelMarked() {
    List<Call> calls = running();
    if (!calls.isEmpty()) {
      List<String> marked =
          database.stepwise(
              sql ->
                  sql.query(
                      "select task_instance from cdi_async_calls where cancelled = true and task_instance in ("
                          + Sql.marks(calls.size())
                          + ")",
                      row -> row.getString(1),
                      calls.stream().map(call -> call.invocation().storedId()).toArray()));
      calls.stream()
          .filter(call -> marked.contains(call.invocation().storedId()))
          .forEach(call -> call.cancel(true));
    }
  }

  /**
   * A line for each call, with tabs between its id, done, total, what it waits for, and its thread.
   */
  private Stream<String> ownLines() {
    return running().stream().map(Call::attempt).map(Nodes::line);
  }

  private static String line(Attempt attempt) {
    CallInfo.Progress progress = attempt.progress();
    Thread worker = attempt.runningOn();
    return Stream.of(
            attempt.call().invocation().storedId(),
            progress == null ? "" : progress.done(),
            progress == null ? "" : progress.total(),
            attempt.isWaiting() ? attempt.waitsFor() : "",
            worker == null ? "" : worker.getName())
        .map(field -> Sql.fit(String.valueOf(field), 250).replaceAll("\\p{Cntrl}", " "))
        .collect(Collectors.joining("\t"));
  }

  /** Adds what their nodes say of running calls. This node's own word is the latest. */
  void addActivity(List<FoundCall> calls) {
    Map<String, String[]> byId = new HashMap<>();
    List<String> stored =
        database.stepwise(
            sql ->
                sql.query(
                    "select running from cdi_async_nodes order by seen_at",
                    row -> row.getString(1)));
    Stream.concat(stored.stream().flatMap(String::lines), ownLines())
        .map(line -> line.split("\t", -1))
        .filter(fields -> fields.length == FIELDS)
        .forEach(fields -> byId.put(fields[0], fields));
    for (FoundCall call : calls) {
      String[] fields = byId.get(call.id());
      if (fields != null) {
        call.progress =
            fields[1].isEmpty()
                ? null
                : new CallInfo.Progress(Long.parseLong(fields[1]), Long.parseLong(fields[2]));
        call.waitsFor = fields[3].isEmpty() ? null : fields[3];
        call.thread = fields[4].isEmpty() ? null : fields[4];
      }
    }
  }

  List<StoreAdmin.Node> list() {
    long now = System.currentTimeMillis();
    long silence = timeout.plus(TICK).toMillis();
    return database.stepwise(
        sql ->
            sql.query(
                "select name, id, started_at, seen_at, consumers from cdi_async_nodes where seen_at >= ? order by name, started_at",
                row ->
                    new StoreAdmin.Node(
                        row.getString(1),
                        id.equals(row.getString(2)),
                        Instant.ofEpochMilli(row.getLong(3)),
                        Instant.ofEpochMilli(row.getLong(4)),
                        now - row.getLong(4) > silence,
                        row.getInt(5)),
                now - forgottenAfter()));
  }

  /** It waits only briefly, since the database may be frozen. */
  void close(Pause pause) {
    ticks.stop();
    CompletableFuture<?> gone =
        CompletableFuture.supplyAsync(
            () ->
                database.stepwise(
                    sql -> sql.update("delete from cdi_async_nodes where id = ?", id)),
            task -> threads.newThread(task).start());
    pause.until(gone::isDone, TICK);
  }
}
