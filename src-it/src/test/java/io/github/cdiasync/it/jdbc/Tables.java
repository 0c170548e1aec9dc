package io.github.cdiasync.it.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Jndi;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.naming.NamingException;
import javax.sql.DataSource;

/** The data source that holds the application's durable calls. */
@ApplicationScoped
public class Tables {
  static final String DEFAULT = "java:comp/DefaultDataSource";

  private DataSource source;

  /** A WAR with the store and these beans, on the named data source, with new tables. */
  static Archive war(String name, String dataSource, String prefix, Class<?>... beans) {
    Archive war =
        Archive.war(name)
            .libraries("cdi-async-durable", "cdi-async-jdbc")
            .classes(Tables.class)
            .classes(beans)
            .resource("datasource.txt", dataSource + " " + prefix)
            .setting("jdbc.table-prefix", prefix);
    return dataSource.equals(DEFAULT) ? war : war.setting("jdbc.datasource", dataSource);
  }

  static String newPrefix() {
    return "t" + Long.toHexString(System.nanoTime()) + "_";
  }

  private String prefix;

  @PostConstruct
  void find() {
    try (InputStream in = Tables.class.getResourceAsStream("/datasource.txt")) {
      String[] words = new String(in.readAllBytes(), UTF_8).split(" ", -1);
      source = Jndi.lookUp(words[0], DataSource.class);
      prefix = words[1];
    } catch (IOException | NamingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The first column of each row. Tables are written with an at sign for the prefix. */
  public List<String> sql(String statement) {
    return sql(source, statement.replace("@", prefix));
  }

  static List<String> sql(DataSource source, String statement) {
    try (Connection connection = source.getConnection();
        var plain = connection.createStatement()) {
      List<String> column = new ArrayList<>();
      if (plain.execute(statement)) {
        for (var rows = plain.getResultSet(); rows.next(); ) {
          column.add(rows.getString(1));
        }
      }
      return column;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
