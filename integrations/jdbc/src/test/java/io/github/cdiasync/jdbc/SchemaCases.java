package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.jdbc.internal.Schemas;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Making the tables, and opening those of earlier releases. */
interface SchemaCases extends Cases {
  String dialect();

  private void runScript(String resource) throws IOException {
    try (InputStream in = getClass().getResourceAsStream(resource)) {
      for (String statement :
          new String(in.readAllBytes(), UTF_8)
              .replaceAll("(?m)^--.*", "")
              .strip()
              .split(";\n", 0)) {
        cluster().sql(statement.replace("cdi_async_", "@"));
      }
    }
  }

  /** With no containers: Weld can deadlock if several start at once in one JVM. */
  @Test
  default void nodesThatStartTogetherMakeTheTablesOnce() throws Exception {
    var together = new CyclicBarrier(3);
    ExecutorService threads = Executors.newFixedThreadPool(3);
    try (var pool = cluster().pool()) {
      Callable<Void> node =
          () -> {
            together.await();
            Schemas.create(pool, cluster().prefix);
            return null;
          };
      for (Future<Void> started : threads.invokeAll(Collections.nCopies(3, node))) {
        started.get();
      }
    } finally {
      threads.shutdown();
    }

    cluster().set("jdbc.schema", "validate");
    start().keyed("a", "ran");
    cluster().awaitNoCalls();
    assertThat(script().ran).hasSize(1);
    assertThat(cluster().sql("select version from @schema")).containsExactly("1");
  }

  @Test
  default void validateRefusesMissingIncompleteAndNewerTablesAndTakesTheShippedOnes()
      throws Exception {
    String script = "META-INF/cdi-async/jdbc/" + dialect() + "/V1__cdi_async.sql";
    cluster().set("jdbc.schema", "validate");
    assertThatThrownBy(this::start).hasMessageContainingAll("CDIASYNC-125", "has no table", script);

    runScript("/" + script);
    cluster().start(Jobs.class).close();

    cluster().sql("delete from @locks where id = 7");
    assertThatThrownBy(this::start).hasMessageContainingAll("CDIASYNC-125", "1023 of its 1024");
    cluster().sql("insert into @schema values (2)");
    cluster().set("jdbc.schema", "create");
    assertThatThrownBy(this::start).hasMessageContainingAll("CDIASYNC-125", "have version 2");
  }

  @Test
  default void callsInEveryStateOfVersion1Run() throws Exception {
    runScript("/schema-1/" + dialect() + ".sql");
    runScript("/schema-1/rows.sql");

    Node node = cluster().start(Jobs.class, ScheduleCases.Nightly.class);
    node.get(Jobs.class).keyed("Zoë", "made now");
    cluster().clock.advance(Duration.ZERO, 1);
    until("all that are due have ended", () -> cluster().count("@calls") == 2);
    assertThat(script().ran).doesNotContain("not due", "in back-off");
    cluster().makeDue();
    cluster().awaitNoCalls();

    assertThat(script().ran)
        .containsExactlyInAnyOrder(
            "due",
            "running",
            "in back-off",
            "not due",
            "first",
            "parked",
            "made now",
            "after one that has ended",
            "held")
        .containsSubsequence("first", "parked", "made now");
    assertThat(node.get(AsyncAdmin.class).paused())
        .containsExactly(Jobs.class.getName() + ".limited(String)");
    assertThat(cluster().sql("select reason from @dead_letters"))
        .containsExactly("failed: attempt 4 ended in java.io.IOException");
  }
}
