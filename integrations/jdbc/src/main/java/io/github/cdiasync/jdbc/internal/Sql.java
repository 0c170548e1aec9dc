package io.github.cdiasync.jdbc.internal;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements on one connection. They are written with the default prefix of the tables, and
 * with <code>{next}</code> for the next number of the sequence. Values are always bound.
 */
record Sql(Connection connection, UnaryOperator<String> translation) {
  /** Reads the current row of a result. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** Returns the number of rows that it changed. */
  int update(String statement, @Nullable Object... values) throws SQLException {
    try (PreparedStatement prepared = prepare(statement)) {
      bind(prepared, values);
      return prepared.executeUpdate();
    }
  }

  /** Runs the statement once for each item, and returns how many of those runs changed a row. */
  <T> int updateEach(String statement, List<T> items, Function<T, @Nullable Object[]> values)
      throws SQLException {
    if (items.isEmpty()) {
      return 0;
    }
    try (PreparedStatement prepared = prepare(statement)) {
      for (T item : items) {
        bind(prepared, values.apply(item));
        prepared.addBatch();
      }
      return (int) Arrays.stream(prepared.executeBatch()).filter(count -> count != 0).count();
    }
  }

  <T> List<T> query(String statement, Row<T> reader, @Nullable Object... values)
      throws SQLException {
    try (PreparedStatement prepared = prepare(statement)) {
      bind(prepared, values);
      try (ResultSet rows = prepared.executeQuery()) {
        List<T> all = new ArrayList<>();
        while (rows.next()) {
          all.add(reader.read(rows));
        }
        return all;
      }
    }
  }

  boolean exists(String statement, @Nullable Object... values) throws SQLException {
    return !query(statement, row -> true, values).isEmpty();
  }

  static @Nullable Object[] values(@Nullable Object... values) {
    return values;
  }

  /** The parameters for a list of values. */
  static String marks(int count) {
    return String.join(", ", Collections.nCopies(count, "?"));
  }

  /** Makes any text fit a column: PostgreSQL refuses the character 0. */
  static String fit(String text, int length) {
    return text.substring(0, Math.min(text.length(), length)).replaceAll("[\\x00\\p{Cs}]", "?");
  }

  private PreparedStatement prepare(String statement) throws SQLException {
    return connection.prepareStatement(translation.apply(statement));
  }

  private static void bind(PreparedStatement prepared, @Nullable Object[] values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      prepared.setObject(i + 1, values[i]);
    }
  }
}
