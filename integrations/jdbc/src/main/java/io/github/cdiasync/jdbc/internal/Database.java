package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.internal.text.Log;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** The application's data source. Each method throws a {@link StoreFailure} if its work fails. */
final class Database {
  /** Statements that belong together. */
  interface Work<T> {
    T on(Sql sql) throws SQLException;
  }

  final DataSource source;
  final Dialect dialect;
  final String prefix;
  final boolean livesInMemory;

  /**
   * What to put before a statement that must change a row as it is now, and not as the snapshot of
   * its transaction has it. MariaDB refuses that by default from version 11.6.
   */
  final String pastSnapshot;

  private final boolean hasEveryCharacter;

  Database(DataSource source, String prefix) {
    this.source = source;
    this.prefix = prefix;
    try (Connection connection = source.getConnection()) {
      DatabaseMetaData product = connection.getMetaData();
      dialect = Dialect.of(product);
      livesInMemory = dialect == Dialect.H2 && product.getURL().matches(".*[:/]mem(FS|LZF)?:.*");
      Sql sql = new Sql(connection, UnaryOperator.identity());
      pastSnapshot =
          dialect == Dialect.MARIADB
                  && sql.exists("show variables like 'innodb_snapshot_isolation'")
              ? "set statement innodb_snapshot_isolation = off for "
              : "";
      hasEveryCharacter =
          dialect != Dialect.POSTGRESQL
              || sql.exists("select 1 where current_setting('server_encoding') = 'UTF8'");
    } catch (SQLException failure) {
      throw new StoreFailure("it cannot be reached", failure);
    }
  }

  /** PostgreSQL refuses a text with a character that the database's encoding lacks. */
  String storable(String text) {
    return hasEveryCharacter ? text : text.replaceAll("\\P{ASCII}", "?");
  }

  /** Fails unless the database accepts changes. A read-only one refuses even this empty change. */
  void probe() {
    stepwise(sql -> sql.update("delete from cdi_async_calls where 1 = 0"));
  }

  /** Commits each statement by itself. This thread must have no JTA transaction. */
  <T> T stepwise(Work<T> work) {
    return withAutoCommit(true, work);
  }

  /** Commits all statements, or none. This thread must have no JTA transaction. */
  <T> T atomically(Work<T> work) {
    return withAutoCommit(
        false,
        sql -> {
          try {
            T result = work.on(sql);
            sql.connection().commit();
            return result;
          } catch (SQLException | RuntimeException | Error failure) {
            try {
              sql.connection().rollback();
            } catch (SQLException broken) {
              failure.addSuppressed(broken);
            }
            throw failure;
          }
        });
  }

  private <T> T withAutoCommit(boolean wanted, Work<T> work) {
    return asItComes(
        sql -> {
          Connection connection = sql.connection();
          if (connection.getAutoCommit() == wanted) {
            return work.on(sql);
          }
          connection.setAutoCommit(wanted);
          try {
            return work.on(sql);
          } finally {
            restore(connection, !wanted);
          }
        });
  }

  /** A failure here must not hide what became of the work. */
  private static void restore(Connection connection, boolean autoCommit) {
    try {
      connection.setAutoCommit(autoCommit);
    } catch (SQLException broken) {
      Log.debug("A connection could not be reset", broken);
    }
  }

  /** Neither commits nor rolls back, so the work is part of this thread's JTA transaction. */
  <T> T asItComes(Work<T> work) {
    try (Connection connection = source.getConnection()) {
      return work.on(new Sql(connection, this::translate));
    } catch (SQLException failure) {
      throw new StoreFailure("the database failed", withoutValues(failure));
    }
  }

  /** The message of a failed batch may quote the statement's values, and so a call's arguments. */
  private static SQLException withoutValues(SQLException failure) {
    SQLException own = ofTheDriver(failure);
    return own instanceof BatchUpdateException && own.getNextException() != null
        ? own.getNextException()
        : own;
  }

  /** A pool may wrap the driver's exception in one that has no SQL state. */
  static SQLException ofTheDriver(SQLException failure) {
    return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(10)
        .filter(cause -> cause instanceof SQLException sql && sql.getSQLState() != null)
        .findFirst()
        .map(SQLException.class::cast)
        .orElse(failure);
  }

  private String translate(String statement) {
    return statement.replace("{next}", dialect.next).replace(JdbcSettings.DEFAULT_PREFIX, prefix);
  }
}
