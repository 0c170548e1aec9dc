package io.github.cdiasync.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallQuery;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** MariaDB must find calls in its indexes, however many calls wait. */
class BacklogTest implements Cases {
  private static final int BACKLOG = 2000;

  @RegisterExtension final Cluster cluster = new Cluster(() -> Cluster.urlIn("TEST_MARIADB_URL"));

  private final Map<String, Long> mostRowsRead = new ConcurrentHashMap<>();

  @Override
  public Cluster cluster() {
    return cluster;
  }

  private void storeABacklog() throws Exception {
    Jobs jobs = startCaller();
    transactions().begin();
    jobs.keyed("a", "first");
    for (int i = 0; i < BACKLOG; i++) {
      jobs.keyed("a", "parked");
      jobs.defaults("due");
    }
    transactions().commit();
    cluster.sql("update @calls set execution_time = null where task_data like '%parked%'");
    cluster.sql(
        "insert into @dead_letters (seq, id, name, made_at, failed_at, attempts, reason)"
            + " select seq, task_instance, task_name, 1, 1, 1, 'failed' from @calls where seq > 0");
    cluster.sql("analyze table @calls, @dead_letters");
    cluster.wrapper = this::measured;
  }

  @Test
  void takingACallReadsNeitherAllDueCallsNorAllOfItsKey() throws Exception {
    storeABacklog();

    start();

    script().awaitRun("due");
    script().awaitRun("parked");
    assertFewRowsRead();
  }

  @Test
  void listingCallsReadsOnlyThoseOfThePage() throws Exception {
    storeABacklog();
    AsyncAdmin admin = cluster.set("jdbc.consumers", "0").start(Jobs.class).get(AsyncAdmin.class);

    for (CallQuery query :
        List.of(
            CallQuery.of(Jobs.class, "defaults"),
            CallQuery.of(Jobs.class, "keyed"),
            CallQuery.all().withState(CallInfo.State.DEAD))) {
      assertThat(admin.find(query, 10, null).calls()).hasSize(10);
    }

    assertFewRowsRead();
  }

  private void assertFewRowsRead() {
    assertThat(mostRowsRead)
        .isNotEmpty()
        .allSatisfy((query, rows) -> assertThat(rows).as(query).isLessThan(BACKLOG / 10));
  }

  private DataSource measured(DataSource pool) {
    return Proxies.of(
        DataSource.class,
        (self, method, arguments) -> {
          Object result = method.invoke(pool, arguments);
          return result instanceof Connection connection ? measured(connection) : result;
        });
  }

  /** It leaves out the join of the check for stalls, which is rare. */
  private Connection measured(Connection connection) {
    return Proxies.of(
        Connection.class,
        (self, method, arguments) -> {
          Object result = method.invoke(connection, arguments);
          return result instanceof PreparedStatement statement
                  && arguments[0] instanceof String query
                  && query.contains("fetch first")
                  && !query.contains(" join ")
              ? measured(connection, statement, query)
              : result;
        });
  }

  private PreparedStatement measured(
      Connection connection, PreparedStatement statement, String query) {
    return Proxies.of(
        PreparedStatement.class,
        (self, method, arguments) -> {
          if (!method.getName().equals("executeQuery")) {
            return method.invoke(statement, arguments);
          }
          long before = rowsRead(connection);
          Object rows = statement.executeQuery();
          mostRowsRead.merge(query, rowsRead(connection) - before, Math::max);
          return rows;
        });
  }

  private static long rowsRead(Connection connection) throws SQLException {
    try (var statement = connection.createStatement();
        var status = statement.executeQuery("show session status like 'Handler_read_next'")) {
      status.next();
      return status.getLong(2);
    }
  }
}
