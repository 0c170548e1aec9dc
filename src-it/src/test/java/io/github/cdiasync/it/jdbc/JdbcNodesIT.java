package io.github.cdiasync.it.jdbc;

import static io.github.cdiasync.it.harness.Feature.BROKER;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.GLASSFISH;
import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_6;
import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_7;
import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Postgres;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import io.github.cdiasync.it.harness.server.ManagedServer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Nodes that come and go. */
@OnServer
@Needs(SERVER)
class JdbcNodesIT {
  /** In every release. Each body writes its text and its process. */
  @ApplicationScoped
  static class Shared {
    @Inject Tables tables;

    void note(String text) {
      tables.sql(
          "insert into @done values ('" + text + "', " + ProcessHandle.current().pid() + ")");
    }

    @Async.Durable(name = "work")
    @Transactional
    public void work(String text) {
      note(text);
    }

    /** One node alone could never end its call. */
    @Async(maxConcurrency = 1)
    @Async.Durable(name = "meet")
    public void meet() throws Exception {
      note("meet");
      Await.until(
          "another node",
          () -> tables.sql("select distinct node from @done where text = 'meet'").size() == 2);
    }
  }

  @ApplicationScoped
  static class Ticker {
    @Inject Shared shared;
    @Inject Tables tables;

    @Async.Durable(name = "tick")
    @Async.Schedule(every = "300ms")
    @Transactional
    public void tick() {
      shared.note(
          "tick " + tables.sql("select last_due from @schedules where name = 'tick'").get(0));
    }
  }

  @ApplicationScoped
  static class Removed {
    @Inject Shared shared;

    @Async.Durable(name = "removed")
    public void work(String text, @Async.At Duration wait) {
      shared.note(text);
    }
  }

  @ApplicationScoped
  static class Added {
    @Inject Shared shared;

    @Async.Durable(name = "added")
    public void work(String text) {
      shared.note(text);
    }
  }

  private final String prefix = Tables.newPrefix();

  /** The test's own class is there for its lambdas, and brings all the beans above. */
  private Archive release(String name, String dataSource, Class<?>... excluded) {
    StringBuilder filters = new StringBuilder();
    for (Class<?> type : excluded) {
      filters.append("<exclude name='").append(type.getName()).append("'/>");
    }
    return Tables.war(name, dataSource, prefix, JdbcNodesIT.class)
        .text(
            "WEB-INF/beans.xml",
            "<beans xmlns='https://jakarta.ee/xml/ns/jakartaee' version='4.0' bean-discovery-mode='annotated'><scan>"
                + filters
                + "</scan></beans>");
  }

  private static List<String> sql(App app, String statement) throws Exception {
    return app.call(Tables.class, tables -> tables.sql(statement));
  }

  private static void awaitDone(App app, String pattern, int count) throws Exception {
    Await.until(
        count + " of " + pattern,
        () -> sql(app, "select text from @done where text like '" + pattern + "'").size() >= count);
  }

  private static void call(App app, String text, int count) throws Exception {
    app.run(
        Shared.class,
        shared -> IntStream.range(0, count).forEach(i -> shared.work(text + " " + i)));
  }

  @Test
  @SkipOn(
      value = {GLASSFISH, PAYARA_MICRO_6, PAYARA_MICRO_7, PAYARA_SERVER},
      because = "the second node is a WildFly")
  void twoServersShareCallsAndAScheduleThroughARollingUpgrade(Server one) throws Exception {
    String source = Postgres.addTo(one);
    Server two = ManagedServer.secondWildFly();
    try {
      Postgres.addTo(two);
      try (Connection connection = DriverManager.getConnection(Postgres.url());
          var statement = connection.createStatement()) {
        statement.execute("create table " + prefix + "done (text varchar(100), node bigint)");
      }
      App first = one.deploy(release("old", source, Added.class));
      App second = two.deploy(release("old", source, Added.class));
      first.run(
          Shared.class,
          shared -> {
            shared.meet();
            shared.meet();
          });
      awaitDone(first, "meet", 2);
      awaitDone(first, "tick%", 5);

      call(second, "work before", 200);
      first.undeploy();
      first = one.deploy(release("new", source, Removed.class));
      first.run(Added.class, added -> added.work("added"));
      second.run(
          Removed.class,
          removed -> {
            removed.work("removed", null);
            removed.work("too late", Duration.ofDays(1));
          });
      awaitDone(first, "removed", 1);
      call(first, "work during", 200);
      second.undeploy();
      second = two.deploy(release("new", source, Removed.class));
      awaitDone(first, "work%", 400);
      awaitDone(first, "added", 1);
      awaitDone(
          first, "tick%", sql(first, "select text from @done where text like 'tick%'").size() + 5);

      assertThat(sql(first, "select text from @done where text <> 'meet'")).doesNotHaveDuplicates();
      assertThat(
              sql(first, "select node from @done where text in ('added', 'removed') order by text"))
          .containsExactly("" + one.pid(), "" + two.pid());
      assertThat(sql(first, "select task_name from @calls where task_name <> 'tick'"))
          .containsExactly("removed");
      assertThat(sql(first, "select name from @dead_letters")).isEmpty();
      assertThat(second.log()).contains("no method of this node can run", "'removed'");
    } finally {
      two.kill();
    }
  }

  @Test
  void undeploymentLeavesNoThreadAndTheCallsGoOnInTheNext(Server server) throws Exception {
    App first = server.deploy(release("first", Tables.DEFAULT, Ticker.class));
    sql(first, "create table @done (text varchar(100), node bigint)");
    call(first, "work", 300);
    int logged = server.log().length();

    first.undeploy();

    Await.until(
        "its threads to end", () -> !server.jcmd("Thread.print").contains("cdi-async-jdbc"));
    assertThat(server.log().substring(logged)).doesNotContain("WARN", "ERROR", "SEVERE");
    App second = server.deploy(release("second", Tables.DEFAULT, Ticker.class));
    Await.until("no calls", () -> sql(second, "select 1 from @calls").isEmpty());
    assertThat(sql(second, "select text from @done")).hasSize(300).doesNotHaveDuplicates();
  }

  @Test
  @Needs(BROKER)
  void applicationThatMovesToTheDatabaseStillDrainsItsBroker(Server server) throws Exception {
    Archive both = release("both", Tables.DEFAULT, Ticker.class).libraries("cdi-async-jms");
    assertThatThrownBy(() -> server.deploy(both)).hasMessageContaining("Set it to jdbc or jms");
    App before =
        server.deploy(
            release("before", Tables.DEFAULT, Ticker.class)
                .libraries("cdi-async-jms")
                .setting("durable.store", "jms")
                .setting("jms.consumers", "0"));
    sql(before, "create table @done (text varchar(100), node bigint)");
    call(before, "through the broker", 3);
    assertThat(sql(before, "select 1 from @calls union all select 1 from @done")).isEmpty();
    before.undeploy();

    App after =
        server.deploy(
            release("after", Tables.DEFAULT, Ticker.class)
                .libraries("cdi-async-jms")
                .setting("durable.store", "jdbc")
                .setting("jdbc.consumers", "0"));
    call(after, "in the database", 2);

    awaitDone(after, "through the broker%", 3);
    assertThat(sql(after, "select task_name from @calls")).containsExactly("work", "work");
  }
}
