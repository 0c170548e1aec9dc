package io.github.cdiasync.it.durable;

import jakarta.annotation.Resource;
import jakarta.enterprise.context.ApplicationScoped;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/** A table in the server's default database. Each statement joins the thread's transaction. */
@ApplicationScoped
class Stock {
  @Resource(lookup = "java:comp/DefaultDataSource")
  DataSource database;

  void reset() throws SQLException {
    try (Connection connection = database.getConnection();
        var statement = connection.createStatement()) {
      statement.execute("create table if not exists Stock (item varchar(100))");
      statement.execute("delete from Stock");
    }
  }

  void add(String item) throws SQLException {
    try (Connection connection = database.getConnection();
        var insert = connection.prepareStatement("insert into Stock values (?)")) {
      insert.setString(1, item);
      insert.execute();
    }
  }

  List<String> items() throws SQLException {
    try (Connection connection = database.getConnection();
        var query = connection.prepareStatement("select item from Stock");
        var rows = query.executeQuery()) {
      List<String> items = new ArrayList<>();
      while (rows.next()) {
        items.add(rows.getString(1));
      }
      return items;
    }
  }
}
