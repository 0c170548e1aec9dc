package io.github.cdiasync.jdbc.internal;

import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import io.github.cdiasync.internal.text.Names;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A row of the calls' table, as it was when this node claimed it.
 *
 * @param version changes if another node takes the call over, so each later change must name it
 * @param hasEnded whether the call is over, and only its row is left to remove
 */
record ClaimedRow(
    String id,
    String name,
    long version,
    @Nullable String text,
    @Nullable String key,
    int earlierAttempts,
    int cutOffs,
    boolean hasEnded,
    boolean cancelled,
    @Nullable String failures) {

  static final String COLUMNS =
      "task_instance, task_name, version, task_data, call_key, consecutive_failures, cut_offs, ended is not null, cancelled, failures";

  static ClaimedRow read(ResultSet row) throws SQLException {
    return new ClaimedRow(
        row.getString(1),
        row.getString(2),
        row.getLong(3),
        row.getString(4),
        row.getString(5),
        row.getInt(6),
        row.getInt(7),
        row.getBoolean(8),
        row.getBoolean(9),
        row.getString(10));
  }

  ClaimedRow nextVersion() {
    return new ClaimedRow(
        id, name, version + 1, text, key, earlierAttempts, cutOffs, hasEnded, cancelled, failures);
  }

  /** The row as db-scheduler knows it. */
  Execution execution(String node, Instant now) {
    return new Execution(
        now,
        new TaskInstance<>(name, id, this),
        true,
        node,
        null,
        null,
        earlierAttempts,
        now,
        version);
  }

  /** Leaves out the text, which holds the arguments. */
  @Override
  public String toString() {
    return "durable call " + Names.quote(id) + " of " + Names.quote(name);
  }
}
