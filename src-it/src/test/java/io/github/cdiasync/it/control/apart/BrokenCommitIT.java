package io.github.cdiasync.it.control.apart;

import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.it.control.NarayanaResources;
import io.github.cdiasync.it.control.Packaging;
import io.github.cdiasync.it.control.Resources;
import io.github.cdiasync.it.control.ServerResources;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Postgres;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionManager;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.sql.XAConnection;
import org.junit.jupiter.api.Test;
import org.postgresql.xa.PGXADataSource;

/** PostgreSQL's connection breaks during the commit, so nobody can tell the caller how it ended. */
@OnServer
@SkipOn(value = PAYARA_SERVER, because = "its network namespace hides the database")
class BrokenCommitIT {
  /** A deferred trigger runs at the commit, and there ends its own connection. */
  private static final String SCHEMA =
      """
      create table orders (id int);
      create function hang_up() returns trigger language plpgsql
        as 'begin perform pg_terminate_backend(pg_backend_pid()); return null; end';
      create constraint trigger at_commit after insert on orders deferrable initially deferred
        for each row when (new.id < 0) execute function hang_up();
      """;

  @ApplicationScoped
  static class Mailer {
    @Async(afterCommit = true)
    CompletableFuture<String> send() {
      return completedFuture("ran");
    }
  }

  @ApplicationScoped
  static class Shop {
    @Inject Resources resources;
    @Inject Mailer mailer;

    /** The outcomes of the commit, of a call made before it, and of one made when it is over. */
    List<String> order(String url, int id) throws Exception {
      PGXADataSource database = new PGXADataSource();
      database.setUrl(url);
      XAConnection connection = database.getXAConnection();
      TransactionManager manager = resources.manager();
      List<CompletableFuture<String>> calls = new ArrayList<>();
      List<String> outcomes = new ArrayList<>();
      try (Statement statement = connection.getConnection().createStatement()) {
        manager.begin();
        manager.getTransaction().enlistResource(connection.getXAResource());
        statement.execute("insert into orders values (" + id + ")");
        calls.add(mailer.send());
        manager.getTransaction().registerSynchronization(new CallsWhenCommitted(mailer, calls));
        outcomes.add(commit(manager));
      } finally {
        connection.close();
      }
      for (CompletableFuture<String> call : calls) {
        outcomes.add(
            Await.result(call.exceptionally(e -> ((AsyncAbortedException) e).reason().name())));
      }
      return outcomes;
    }

    private static String commit(TransactionManager manager) {
      try {
        manager.commit();
        return "committed";
      } catch (Exception e) {
        return e.getClass().getSimpleName();
      }
    }
  }

  /** Does what an observer of {@code AFTER_SUCCESS} does. */
  record CallsWhenCommitted(Mailer mailer, List<CompletableFuture<String>> calls)
      implements Synchronization {
    @Override
    public void beforeCompletion() {}

    @Override
    public void afterCompletion(int status) {
      if (status == Status.STATUS_COMMITTED) {
        calls.add(mailer.send());
      }
    }
  }

  @Test
  void callDoesNotRunAfterACommitThatMayHaveFailed(Server server) throws Exception {
    String url = Postgres.url();
    Archive war =
        Archive.war("broken-commit")
            .classes(BrokenCommitIT.class, Resources.class)
            .classes(ServerResources.class, NarayanaResources.class)
            .libraries("postgresql");
    App app = server.deploy(Packaging.withTransactions(war));
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute("drop table if exists orders; drop function if exists hang_up; " + SCHEMA);
    }

    List<String> broken = app.call(Shop.class, shop -> shop.order(url, -1));
    List<String> sound = app.call(Shop.class, shop -> shop.order(url, 1));

    assertThat(sound).containsExactly("committed", "ran", "ran");
    if (Platform.current().isLikeGlassFish()) {
      assertThat(broken).containsExactly("SystemException", "ROLLED_BACK");
    } else {
      assertThat(broken).containsExactly("HeuristicMixedException", "DROPPED", "DROPPED");
    }
  }
}
