package io.github.cdiasync.jdbc.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.store.StoreFailure;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;

/** Creates the tables, and checks their version. */
final class Schema {
  private static final int VERSION = 1;

  /** Nodes that start together fail on each other's statements, and each time one gets further. */
  private static final int TRIES = 20;

  private Schema() {}

  /** Throws {@link Unusable} unless the tables are there when this returns. */
  static void prepare(Database database, boolean mayCreate) {
    String run = "Run " + database.dialect.script() + " from the jar of cdi-async-jdbc";
    int found = version(database);
    for (int tries = 1; found == 0 && mayCreate; tries++) {
      try {
        create(database);
        found = VERSION;
      } catch (StoreFailure failure) {
        found = version(database);
        if (found == 0 && tries == TRIES) {
          throw new Unusable(
              "its tables cannot be created: " + failure.getMessage(),
              "Let the data source's user create tables. Or: " + run);
        }
      }
    }
    if (found == 0) {
      throw new Unusable(
          "it has no table "
              + database.prefix
              + "schema that holds a version, and cdi-async.jdbc.schema is validate",
          run + ", or set cdi-async.jdbc.schema=create");
    }
    if (found > VERSION) {
      throw new Unusable(
          "its tables have version " + found + ", and this release knows only " + VERSION,
          "Deploy the release of cdi-async that made them, or a later one");
    }
    checkTables(database, run);
  }

  /** 0 if the table is missing. */
  private static int version(Database database) {
    return database.stepwise(
        sql -> {
          try {
            return sql.query("select max(version) from cdi_async_schema", row -> row.getInt(1))
                .get(0);
          } catch (SQLException failure) {
            if (String.valueOf(Database.ofTheDriver(failure).getSQLState())
                .matches("42P01|42S0[24]")) {
              return 0;
            }
            throw failure;
          }
        });
  }

  private static void create(Database database) {
    String script;
    try (InputStream in = Schema.class.getResourceAsStream("/" + database.dialect.script())) {
      script = new String(requireNonNull(in).readAllBytes(), UTF_8);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
    for (String statement : script.replaceAll("--.*", "").strip().split(";", 0)) {
      database.stepwise(sql -> sql.update(statement));
    }
  }

  /** Without a lock's row, calls with equal keys would overlap. */
  private static void checkTables(Database database, String run) {
    String why;
    try {
      long locks =
          database.stepwise(
              sql -> {
                sql.exists(
                    "select {next} from cdi_async_calls, cdi_async_dead_letters, cdi_async_schedules, cdi_async_pauses, cdi_async_nodes where 1 = 0");
                return sql.query(
                        "select count(*) from cdi_async_locks where id >= 0", row -> row.getLong(1))
                    .get(0);
              });
      if (locks == NewCalls.LOCKS) {
        return;
      }
      why = database.prefix + "locks has " + locks + " of its " + NewCalls.LOCKS + " rows";
    } catch (StoreFailure failure) {
      why = StoreFailure.explain(failure);
    }
    throw new Unusable(
        "its tables are incomplete: " + why,
        "Check the user's rights. To restore what is missing, delete the row of "
            + database.prefix
            + "schema. Then: "
            + run);
  }
}
