package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Real processes on PostgreSQL, killed and frozen with signals. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class CrashTest {
  @RegisterExtension final Cluster cluster = new Cluster(() -> Cluster.urlIn("TEST_POSTGRES_URL"));

  private final Map<Process, Path> nodes = new LinkedHashMap<>();

  @BeforeEach
  void makeTables() {
    cluster.sql("create table @booked (place serial, account int, number int)");
    cluster.sql("create table @made (calls int)");
    cluster.sql("insert into @made values (0)");
  }

  @AfterEach
  void killTheRest() {
    nodes.keySet().forEach(CrashTest::kill);
  }

  private Process start(String role) throws IOException {
    Path log = Path.of("target", cluster.prefix + role + nodes.size() + ".log");
    Process node =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dcdi-async.jdbc.table-prefix=" + cluster.prefix,
                "-Dcdi-async.jdbc.node-timeout=3s",
                "-Dcdi-async.jdbc.consumers=" + (role.equals("caller") ? 0 : 8),
                "-cp",
                System.getProperty("java.class.path"),
                CrashingNode.class.getName(),
                role)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    nodes.put(node, log);
    return node;
  }

  private void awaitOutput(Process node, String text) {
    until(
        nodes.get(node) + " has " + text, () -> contentOf(nodes.get(node).toFile()).contains(text));
  }

  private static void kill(Process node) {
    node.destroyForcibly().onExit().join();
  }

  private static void run(String... command) throws Exception {
    assertThat(new ProcessBuilder(command).redirectError(Redirect.DISCARD).start().waitFor())
        .isZero();
  }

  private int made() {
    return Integer.parseInt(cluster.sql("select calls from @made").get(0));
  }

  @Test
  void tenThousandKeyedCallsSurviveTheCallerAWorkerAndTheDatabase() throws Exception {
    Process worker = start("worker");
    Process survivor = start("worker");
    awaitOutput(worker, "ready");
    awaitOutput(survivor, "ready");
    Process caller = start("caller");

    until("some calls are made", () -> made() >= 1_500);
    kill(caller);
    assertThat(made()).isLessThan(CrashingNode.CALLS);
    start("caller");
    until(
        "the worker is busy again",
        () ->
            made() >= 4_000
                && cluster.count("@calls where picked_by like '%:" + worker.pid() + "'") > 0);
    kill(worker);
    start("worker");
    until("half have run", () -> cluster.count("@booked") >= 5_000);
    run("bash", System.getenv("TEST_POSTGRES_CRASH"));
    cluster.reconnect();
    assertThat(cluster.count("@booked")).isLessThan(CrashingNode.CALLS);

    until("all are made", () -> made() == CrashingNode.CALLS);
    cluster.awaitNoCalls();
    assertThat(cluster.sql("select number from @booked order by number"))
        .isEqualTo(
            IntStream.rangeClosed(1, CrashingNode.CALLS).mapToObj(Integer::toString).toList());
    assertThat(cluster.sql("select number from @booked order by account, place"))
        .isEqualTo(cluster.sql("select number from @booked order by account, number"));
    assertThat(cluster.count("@dead_letters")).isZero();
  }

  @Test
  void workerThatWasFrozenCommitsNothingTwice() throws Exception {
    Process frozen = start("slowly");
    awaitOutput(frozen, "in the body");
    run("kill", "-STOP", "" + frozen.pid());

    Process other = start("worker");
    letGo(other);
    cluster.awaitNoCalls();
    run("kill", "-CONT", "" + frozen.pid());
    letGo(frozen);

    awaitOutput(frozen, "the call was taken from it");
    assertThat(cluster.count("@booked")).isEqualTo(1);
  }

  private static void letGo(Process node) throws IOException {
    node.getOutputStream().write('\n');
    node.getOutputStream().flush();
  }
}
