package io.github.cdiasync.it.durable.apart;

import static io.github.cdiasync.it.harness.Feature.BROKER;
import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.durable.Broker;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Postgres;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import io.github.cdiasync.jms.Durable;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.jms.JMSException;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.UserTransaction;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import javax.sql.XAConnection;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;
import org.junit.jupiter.api.Test;
import org.postgresql.core.BaseConnection;
import org.postgresql.xa.PGXAConnection;
import org.postgresql.xa.PGXADataSource;

/** JPA, PostgreSQL and the server's broker. A call must not overtake the data of its caller. */
@OnServer
@Needs(BROKER)
@SkipOn(value = PAYARA_SERVER, because = "its network namespace hides the database")
class CommitOrderIT {
  private static final int ROUND = 200;

  private static final String WEB_XML =
      """
      <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
        <data-source>
          <name>java:app/shop</name>
          <class-name>CLASS</class-name>
          <url>URL</url>
        </data-source>
      </web-app>
      """;

  private static final String PERSISTENCE_XML =
      """
      <persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
        <persistence-unit name="shop">
          <jta-data-source>java:app/shop</jta-data-source>
          <properties>
            <property name="jakarta.persistence.schema-generation.database.action" value="drop-and-create"/>
            <property name="wildfly.jpa.twophasebootstrap" value="false"/>
          </properties>
        </persistence-unit>
      </persistence>
      """;

  /** PostgreSQL, with a chance to look around just before it commits a prepared transaction. */
  public static class Database extends PGXADataSource {
    private static final long serialVersionUID = 1L;
    static volatile Runnable beforeCommit = () -> {};

    @Override
    public XAConnection getXAConnection(String user, String password) throws SQLException {
      return new PGXAConnection(getConnection(user, password).unwrap(BaseConnection.class)) {
        @Override
        public void commit(Xid transaction, boolean onePhase) throws XAException {
          if (!onePhase) {
            beforeCommit.run();
          }
          super.commit(transaction, onePhase);
        }
      };
    }
  }

  @ApplicationScoped
  static class Shop {
    private final BlockingQueue<Boolean> found = new LinkedBlockingQueue<>();

    @PersistenceContext EntityManager database;
    @Inject Shop self;
    @Inject Broker broker;
    @Inject UserTransaction transaction;

    @Async
    @Durable
    void charge(String id) {
      found.add(database.find(Purchase.class, id) != null);
    }

    int rowsMissed() throws Exception {
      int missed = 0;
      for (int i = 0; i < ROUND; i++) {
        Purchase purchase = new Purchase();
        transaction.begin();
        database.persist(purchase);
        self.charge(purchase.id());
        transaction.commit();
        missed += found.poll(1, MINUTES) ? 0 : 1; // So each call meets an idle consumer.
      }
      return missed;
    }

    boolean rowIsFoundByACallFromTheFlush() throws Exception {
      Purchase purchase = new Purchase();
      purchase.whenWritten(() -> self.charge(purchase.id()));
      transaction.begin();
      database.persist(purchase);
      transaction.commit();
      return found.poll(1, MINUTES);
    }

    /** What others can see just before the database's part of the commit, and after all of it. */
    List<String> visibleDuringTheCommit(boolean callFirst) throws Exception {
      List<String> seen = new ArrayList<>();
      Purchase purchase = new Purchase();
      Runnable look = () -> seen.add(self.visible(purchase.id()).join());
      Database.beforeCommit = look;
      transaction.begin();
      if (callFirst) {
        self.charge(purchase.id());
        database.persist(purchase);
      } else {
        database.persist(purchase);
        self.charge(purchase.id());
      }
      transaction.commit();
      Await.until("the call", () -> !broker.waiting(Broker.CALLS).isEmpty());
      look.run();
      broker.empty();
      return seen;
    }

    @Async(timeout = "1m")
    CompletableFuture<String> visible(String id) {
      try {
        return CompletableFuture.completedFuture(
            (database.find(Purchase.class, id) == null ? "no row" : "row")
                + (broker.waiting(Broker.CALLS).isEmpty() ? ", no call" : ", call"));
      } catch (JMSException e) {
        return CompletableFuture.failedFuture(e);
      }
    }
  }

  private static Archive war(String name) {
    return Archive.war(name)
        .withoutAssertJ()
        .libraries("cdi-async-durable", "cdi-async-jms", "postgresql")
        .classes(CommitOrderIT.class, Purchase.class, Broker.class)
        .text(
            "WEB-INF/web.xml",
            WEB_XML.replace("CLASS", Database.class.getName()).replace("URL", Postgres.url()))
        .resource("META-INF/persistence.xml", PERSISTENCE_XML);
  }

  @Test
  void databaseCommitsBeforeTheBroker(Server server) throws Exception {
    App app = server.deploy(war("commit-order").setting("jms.consumers", "0"));
    app.run(Broker.class, Broker::empty);

    List<String> persistFirst = app.call(Shop.class, shop -> shop.visibleDuringTheCommit(false));
    List<String> callFirst = app.call(Shop.class, shop -> shop.visibleDuringTheCommit(true));

    assertThat(persistFirst).containsExactly("no row, no call", "row, call");
    assertThat(callFirst).containsExactly("no row, no call", "row, call");
  }

  @Test
  void everyBodyFindsItsRow(Server server) throws Exception {
    App app = server.deploy(war("orders"));
    int calls = Integer.getInteger("orders", ROUND);

    int missed = 0;
    for (int made = 0; made < calls; made += ROUND) {
      missed += app.call(Shop.class, Shop::rowsMissed);
    }
    boolean foundFromTheFlush = app.call(Shop.class, Shop::rowIsFoundByACallFromTheFlush);

    assertThat(missed).as("rows missed in %d calls", calls).isZero();
    assertThat(foundFromTheFlush).isTrue();
  }
}
