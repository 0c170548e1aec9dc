package com.example.invoices;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import javax.sql.DataSource;

/** The application's tables. */
@ApplicationScoped
public class Books {
  @Inject DataSource database;

  void create() throws SQLException {
    execute("create table if not exists orders (number int primary key)");
    execute(
        "create table if not exists invoices (id int generated always as identity primary key, customer int, order_number int)");
  }

  int count(String rows) throws SQLException {
    return execute("select count(*) from " + rows);
  }

  /** Returns the first value of a query's result, or else 0. */
  int execute(String sql, int... values) throws SQLException {
    try (Connection connection = database.getConnection();
        PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setInt(i + 1, values[i]);
      }
      return statement.execute() && statement.getResultSet().next()
          ? statement.getResultSet().getInt(1)
          : 0;
    }
  }
}
