package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.arjuna.ats.jta.cdi.TransactionExtension;
import io.github.cdiasync.Async;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import javax.sql.XAConnection;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.core.BaseConnection;
import org.postgresql.xa.PGXAConnection;

/** Narayana, Artemis and PostgreSQL. A call must not overtake the data of its caller. */
class CommitOrderTest {
  private static final String URL = System.getenv("TEST_POSTGRES_URL");

  @RegisterExtension final Cluster cluster = new Cluster().with(TransactionExtension::new);
  final Probe probe = cluster.probe;
  final TransactionManager manager = com.arjuna.ats.jta.TransactionManager.transactionManager();

  enum Write {
    AFTER_THE_CALL,
    AT_A_FLUSH_REGISTERED_BEFORE_THE_CALL,
    AT_A_FLUSH_REGISTERED_AFTER_THE_CALL
  }

  @ApplicationScoped
  static class Orders {
    @Inject Probe probe;
    private Connection database;

    @PostConstruct
    void connect() {
      try {
        database = DriverManager.getConnection(URL);
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    }

    @PreDestroy
    void disconnect() {
      try {
        database.close();
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    }

    @Async
    @Durable
    void charge(String id) throws SQLException {
      try (var query = database.prepareStatement("select 1 from charged where id = ?")) {
        query.setString(1, id);
        probe.saw(query.executeQuery().next() ? "found" : "missed");
      } finally {
        probe.gate.countDown();
      }
    }
  }

  private WeldContainer node;
  private XAConnection database;
  private Connection connection;

  @BeforeEach
  void connect() throws SQLException {
    assumeTrue(URL != null, "needs PostgreSQL: run the tests under .ci/postgres");
    database = new SlowDatabase();
    connection = database.getConnection();
    connection.createStatement().execute("create table if not exists charged (id text unique)");
    node = cluster.start(Orders.class);
  }

  @AfterEach
  void disconnect() throws SQLException {
    if (database != null) {
      database.close();
    }
  }

  @ParameterizedTest
  @EnumSource
  void bodyFindsTheRowEvenIfTheDatabaseIsSlow(Write write) throws Exception {
    order(write);

    assertThat(probe.next()).isEqualTo("found");
  }

  @Test
  @Timeout(value = 15, unit = TimeUnit.MINUTES) // Room for -Dorders=10000 on a busy machine.
  void noneOfManyCallsMissesItsRow() throws Exception {
    int calls = Integer.getInteger("orders", 200);
    int missed = 0;
    probe.gate.countDown(); // The database runs at its own speed.

    for (int i = 0; i < calls; i++) {
      order(Write.AT_A_FLUSH_REGISTERED_BEFORE_THE_CALL);
      missed += probe.next().equals("found") ? 0 : 1; // Each call meets an idle consumer.
    }

    assertThat(missed).as("rows missed in %d calls", calls).isZero();
  }

  private void order(Write write) throws Exception {
    var registry = node.select(TransactionSynchronizationRegistry.class).get();
    String id = UUID.randomUUID().toString();
    Flush flush = new Flush(id);
    manager.begin();
    if (write == Write.AT_A_FLUSH_REGISTERED_BEFORE_THE_CALL) {
      registry.registerInterposedSynchronization(flush);
    }
    node.select(Orders.class).get().charge(id);
    if (write == Write.AT_A_FLUSH_REGISTERED_AFTER_THE_CALL) {
      registry.registerInterposedSynchronization(flush);
    } else if (write == Write.AFTER_THE_CALL) {
      flush.beforeCompletion();
    }
    manager.commit();
  }

  /** If the broker has committed first, this database commits only after the body has looked. */
  private class SlowDatabase extends PGXAConnection {
    SlowDatabase() throws SQLException {
      super(DriverManager.getConnection(URL).unwrap(BaseConnection.class));
    }

    @Override
    public void commit(Xid transaction, boolean onePhase) throws XAException {
      if (cluster.broker.queue(cluster.queue).getMessagesAdded() > 0) {
        assertThatCode(probe::pass).doesNotThrowAnyException();
      }
      super.commit(transaction, onePhase);
    }
  }

  /** Does what JPA does: the database joins the transaction only when the row is written. */
  private class Flush implements Synchronization {
    private final String id;

    Flush(String id) {
      this.id = id;
    }

    @Override
    public void beforeCompletion() {
      try (var insert = connection.prepareStatement("insert into charged values (?)")) {
        manager.getTransaction().enlistResource(database.getXAResource());
        insert.setString(1, id);
        insert.execute();
      } catch (Exception failure) {
        throw new IllegalStateException(failure);
      }
    }

    @Override
    public void afterCompletion(int status) {}
  }
}
