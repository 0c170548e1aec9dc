package io.github.cdiasync.it.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Jndi;
import io.github.cdiasync.it.harness.Platform;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import jakarta.transaction.UserTransaction;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import javax.naming.NamingException;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.TestAbortedException;

/** Durable calls with the server's own transactions, JPA and pool of connections. */
abstract class StoreCases {
  @ApplicationScoped
  static class Jobs {
    @Inject Work work;

    @Async.Durable
    @Async.Retry(maxAttempts = 3, delay = "0s")
    @Transactional
    public void run(@Async.Key String key, String text) throws IOException {
      work.perform(text);
    }

    @Async(whenBusy = Async.WhenBusy.REPLACE)
    @Async.Durable
    @Transactional
    public void latest(String text) throws IOException {
      work.perform(text);
    }

    @Async.Durable
    @Async.Retry(delay = "0s")
    @Transactional
    public void elsewhere(String text) throws NamingException {
      Tables.sql(
          Jndi.lookUp(Tables.DEFAULT, DataSource.class),
          "insert into elsewhere values ('" + text + "')");
    }

    /** The first call of all, which comes before the store has started. */
    void start(@Observes Startup event, Jobs self, Tables tables) throws IOException {
      tables.sql("create table if not exists jdbc_entry (text varchar(100) primary key)");
      self.latest("at the start " + UUID.randomUUID());
    }
  }

  @Inject Jobs jobs;
  @Inject SessionJobs sessionJobs;
  @Inject Work work;
  @Inject Tables tables;
  @Inject UserTransaction transaction;
  @PersistenceContext EntityManager entities;

  static Archive war(String name, String dataSource, Class<?> test) {
    return Tables.war(
            name,
            dataSource,
            Tables.newPrefix(),
            StoreCases.class,
            test,
            Work.class,
            Entry.class,
            SessionJobs.class)
        .resource(
            "META-INF/persistence.xml",
            """
            <persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
              <persistence-unit name="entries"><jta-data-source>%s</jta-data-source></persistence-unit>
            </persistence>
            """
                .formatted(dataSource));
  }

  @BeforeEach
  void startClean() throws Exception {
    awaitNoCalls();
    tables.sql("delete from jdbc_entry");
    work.ran().clear();
  }

  void awaitNoCalls() throws Exception {
    Await.until("all calls to end", () -> tables.sql("select 1 from @calls").isEmpty());
  }

  private void call(boolean sessionBean, String text) throws IOException {
    if (sessionBean) {
      sessionJobs.run("key", text);
    } else {
      jobs.run("key", text);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void callCommitsWithItsCallersEntities(boolean sessionBean) throws Exception {
    transaction.begin();
    call(sessionBean, "rolled back");
    transaction.rollback();
    transaction.begin();
    call(sessionBean, "look");
    entities.persist(new Entry("the order"));
    transaction.commit();

    awaitNoCalls();
    assertThat(work.ran()).containsExactly("look", "the order");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void workHappensOnceAndInOrderThroughFailedBodiesAndCommits(boolean sessionBean)
      throws Exception {
    if (sessionBean && Platform.current() == Platform.GLASSFISH) {
      throw new TestAbortedException("it enlists a session bean's closed JPA connection again");
    }
    tables.sql("insert into jdbc_entry values ('taken')");

    for (String text : List.of("flaky", "broken", "last")) {
      call(sessionBean, text);
    }

    awaitNoCalls();
    assertThat(work.ran())
        .containsExactly(
            "flaky", "flaky", "flaky", "broken", "broken", "broken", "failure broken", "last");
    assertThat(tables.sql("select text from jdbc_entry"))
        .containsExactlyInAnyOrder("taken", "flaky 3", "last 1");
    assertThat(tables.sql("select last_error from @dead_letters"))
        .isNotEmpty()
        .allMatch(error -> error.contains("IOException: broken"));
  }

  @Test
  void callsOfOneTransactionMerge() throws Exception {
    transaction.begin();
    for (int i = 1; i <= 20; i++) {
      jobs.latest("version " + i);
    }
    transaction.commit();

    awaitNoCalls();
    assertThat(work.ran()).containsExactly("version 20");
  }
}
