package io.github.cdiasync.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A PostgreSQL database whose encoding lacks most characters. */
class EncodingTest implements Cases {
  private static final String NAME = "western_" + Long.toHexString(System.nanoTime());

  @RegisterExtension
  final Cluster cluster =
      new Cluster(() -> Cluster.urlIn("TEST_POSTGRES_URL").replace("/postgres?", "/" + NAME + "?"));

  @BeforeAll
  static void createDatabase() throws SQLException {
    try (Connection connection = DriverManager.getConnection(Cluster.urlIn("TEST_POSTGRES_URL"));
        Statement statement = connection.createStatement()) {
      statement.execute("create database " + NAME + " encoding 'WIN1252' template template0");
    }
  }

  @Override
  public Cluster cluster() {
    return cluster;
  }

  @Test
  void errorThatTheDatabaseCannotEncodeStillEndsItsCall() throws Exception {
    script().body =
        (text, attempt) -> {
          throw new IOException("no user Łukasz");
        };

    start().keyed("a", "fails");

    cluster.awaitNoCalls();
    assertThat(script().ran).hasSize(4);
    assertThat(cluster.sql("select last_error from @dead_letters"))
        .singleElement()
        .asString()
        .contains("no user ?ukasz");
  }
}
