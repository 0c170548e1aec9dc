package io.github.cdiasync.it.jdbc;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Jndi;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Postgres;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import javax.naming.NamingException;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

@InContainer(archive = PostgreSqlIT.War.class)
@Needs(SERVER)
@SkipOn(value = PAYARA_SERVER, because = "its network namespace hides the database")
class PostgreSqlIT extends StoreCases {
  static class War implements Supplier<Archive> {
    @Override
    public Archive get() {
      return war("jdbc-postgresql", Postgres.jndiName(), PostgreSqlIT.class)
          .setting("jdbc.node-timeout", "6s");
    }
  }

  @BeforeAll
  static void addTheDataSource(Server server) throws Exception {
    Postgres.addTo(server);
  }

  private static DataSource otherDataSource() throws NamingException {
    DataSource other = Jndi.lookUp(Tables.DEFAULT, DataSource.class);
    Tables.sql(other, "create table if not exists elsewhere (text varchar(100))");
    Tables.sql(other, "delete from elsewhere");
    return other;
  }

  @Test
  void callerOnAnotherDataSourceIsRefused() throws Exception {
    DataSource other = otherDataSource();
    transaction.begin();
    try {
      Tables.sql(other, "insert into elsewhere values ('caller')");

      assertThatThrownBy(() -> jobs.run("key", "refused"))
          .isInstanceOf(RejectedExecutionException.class)
          .hasMessageContaining("cdi-async.jdbc.datasource");
    } finally {
      transaction.rollback();
    }
  }

  @Test
  void bodyOnAnotherDataSourceIsCompletedAfterItsCommit() throws Exception {
    DataSource other = otherDataSource();

    jobs.elsewhere("first");
    awaitNoCalls();
    jobs.elsewhere("second");

    awaitNoCalls();
    assertThat(Tables.sql(other, "select text from elsewhere")).containsExactly("first", "second");
  }

  /** Payara has no SLF4J. */
  @Test
  void warningsOfDbSchedulerReachTheLog(App app) throws Exception {
    sql(
        app,
        "insert into @calls (task_instance, task_name, execution_time, made_at) values ('1', 'gone', 1, 1)");
    try {
      Await.until(
          "db-scheduler's warning",
          () -> {
            // It stays silent for one node-timeout, since the library frees it after two.
            long silentSince = System.currentTimeMillis() - 6000;
            sql(app, "update @calls set picked = true, last_heartbeat = " + silentSince);
            return app.log().contains("Failed to find implementation for task with name 'gone'");
          });
    } finally {
      sql(app, "delete from @calls");
    }
  }

  private static void sql(App app, String statement) throws Exception {
    app.run(Tables.class, tables -> tables.sql(statement));
  }
}
