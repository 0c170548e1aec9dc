package io.github.cdiasync.jms;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A call that kills the JVM that runs it, and the calls that ran beside it. */
class CrashTest {
  private static final int KILLED = 77;

  @RegisterExtension final Cluster cluster = new Cluster();
  final Probe probe = cluster.probe;
  @TempDir Path folder;

  @ApplicationScoped
  static class Work {
    private final CountDownLatch allFour = new CountDownLatch(4);

    /** If the four calls run together, the crash hits them all. */
    @Async
    @Durable(maxAttempts = 1)
    void work(String name) throws InterruptedException {
      allFour.countDown();
      boolean together = allFour.await(1, SECONDS);
      if (Boolean.getBoolean("mortal")) {
        if (name.equals("culprit")) {
          Runtime.getRuntime().halt(KILLED);
        } else if (together) {
          new CountDownLatch(1).await();
        }
      }
    }
  }

  /** A node in a JVM of its own. */
  static final class Worker {
    private Worker() {}

    public static void main(String[] arguments) throws InterruptedException {
      Cluster node = new Cluster().set("jms.queue", arguments[1]);
      node.factory = () -> new ActiveMQConnectionFactory(arguments[0] + "?consumerWindowSize=0");
      node.set("jms.dead-letter-queue", arguments[2]).start(Work.class);
      node.probe.pass();
    }
  }

  @Test
  void onlyTheCulpritBecomesADeadLetter() throws Exception {
    try (Artemis own = Artemis.overTcp()) {
      cluster.broker = own;
      Work work = cluster.sender(Work.class);
      for (String name : List.of("culprit", "a", "b", "c")) {
        work.work(name);
      }

      for (int i = 0; i < 3; i++) {
        runAWorkerUntilItDies();
      }
      cluster.start(Work.class);

      cluster.assertHolds(cluster.queue, 0);
      assertThat(Probe.next(probe.failures).call().arguments()).containsExactly("culprit");
      cluster.stop();
      assertThat(probe.failures).isEmpty();
      cluster.assertHolds(cluster.deadLetters, 1);
    }
  }

  private void runAWorkerUntilItDies() throws Exception {
    Path log = folder.resolve("worker.log");
    Process worker =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dmortal=true",
                "-cp",
                System.getProperty("java.class.path"),
                Worker.class.getName(),
                cluster.broker.url,
                cluster.queue,
                cluster.deadLetters)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(worker.waitFor(2 * Probe.GUARD_SECONDS, SECONDS)).isTrue();
      assertThat(worker.exitValue()).as(Files.readString(log)).isEqualTo(KILLED);
    } finally {
      worker.destroyForcibly();
    }
  }
}
