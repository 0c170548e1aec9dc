package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** MariaDB as it is by default from version 11.6. */
class SnapshotIsolationTest implements Cases {
  @RegisterExtension
  final Cluster cluster =
      new Cluster(
          () ->
              Cluster.urlIn("TEST_MARIADB_URL") + "&sessionVariables=innodb_snapshot_isolation=ON");

  @Override
  public Cluster cluster() {
    return cluster;
  }

  @Test
  void bodyOutlastsAHeartbeat() throws Exception {
    Node node = cluster.set("jdbc.node-timeout", "6s").start(Jobs.class);
    script().body =
        (text, attempt) -> {
          try (Connection connection = node.pool.getConnection();
              Statement statement = connection.createStatement()) {
            statement.executeQuery("select * from " + cluster.prefix + "notes").close();
          }
          List<String> first = cluster.sql("select last_heartbeat from @calls");
          until(
              "a heartbeat", () -> !cluster.sql("select last_heartbeat from @calls").equals(first));
        };

    node.get(Jobs.class).plain("long");

    cluster.awaitNoCalls();
    assertThat(script().ran).hasSize(1);
    assertThat(cluster.notes()).containsExactly("long");
  }
}
