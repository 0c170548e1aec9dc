package io.github.cdiasync.it.control;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A table of unique texts. Each statement joins the thread's transaction, if it has one. */
@ApplicationScoped
class Notes {
  @Inject Resources resources;

  void reset() {
    execute("create table if not exists Note (text varchar(100) primary key)");
    execute("delete from Note");
  }

  String add(String text) {
    execute("insert into Note values (?)", text);
    return text;
  }

  List<String> all() {
    try (Connection connection = resources.dataSource().getConnection();
        var query = connection.prepareStatement("select text from Note order by text");
        var rows = query.executeQuery()) {
      List<String> texts = new ArrayList<>();
      while (rows.next()) {
        texts.add(rows.getString(1));
      }
      return texts;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private void execute(String sql, String... values) {
    try (Connection connection = resources.dataSource().getConnection();
        var statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setString(i + 1, values[i]);
      }
      statement.execute();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
