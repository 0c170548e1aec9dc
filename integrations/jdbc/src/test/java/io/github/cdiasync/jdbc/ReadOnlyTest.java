package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.extension.internal.admin.Overview;
import io.github.cdiasync.internal.time.Deadline;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A database that answers queries and refuses changes, as in a failover or with a full disk. */
class ReadOnlyTest implements Cases {
  @RegisterExtension final Cluster cluster = new Cluster(() -> Cluster.urlIn("TEST_POSTGRES_URL"));

  private volatile boolean readOnly;

  @Override
  public Cluster cluster() {
    return cluster;
  }

  @BeforeEach
  void followTheFlag() {
    cluster.wrapper =
        pool ->
            Proxies.of(
                DataSource.class,
                (self, method, arguments) -> {
                  Object result = method.invoke(pool, arguments);
                  if (result instanceof Connection connection) {
                    try (Statement statement = connection.createStatement()) {
                      statement.execute("set default_transaction_read_only = " + readOnly);
                    }
                  }
                  return result;
                });
  }

  @Test
  void storeHasAProblemWhileItRefusesCallers() throws Exception {
    Node node = cluster.start(Jobs.class);
    Overview overview = node.get(Operations.class).overview();

    readOnly = true;
    assertThatThrownBy(() -> node.get(Jobs.class).defaults("refused"))
        .isInstanceOf(RejectedExecutionException.class);
    assertThat(overview.storeProblems()).containsOnlyKeys("database");

    readOnly = false;
    assertThat(overview.storeProblems()).isEmpty();
  }

  @Test
  void nodeGetsAWholeTimeoutToSendItsHeartbeatsAfterwards() throws Exception {
    startCaller().plain("on another node");
    cluster.sql("update @calls set picked = true, last_heartbeat = ?", Long.MAX_VALUE);
    cluster.set("jdbc.node-timeout", "2s");
    start();
    readOnly = true;
    until("that has outlasted the timeout", Deadline.after(Duration.ofSeconds(2))::passed);
    cluster.sql("update @calls set last_heartbeat = 1");

    Deadline timeout = Deadline.after(Duration.ofSeconds(2));
    readOnly = false;

    until("the call is taken over", () -> cluster.count("@calls where last_heartbeat = 1") == 0);
    assertThat(timeout.passed()).isTrue();
  }
}
