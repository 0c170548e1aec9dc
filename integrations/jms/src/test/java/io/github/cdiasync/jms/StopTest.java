package io.github.cdiasync.jms;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Shutdown;
import jakarta.inject.Inject;
import jakarta.jms.ConnectionFactory;
import java.time.Duration;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A node that stops, and a broker that does. */
class StopTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  final Probe probe = cluster.probe;

  @ApplicationScoped
  static class Worker {
    @Inject Probe probe;
    @Inject DurableCall call;
    @Inject Worker self;

    @Async
    @Durable
    void work(String what) {
      probe.saw(what);
    }

    @Async
    @Durable
    void block() throws InterruptedException {
      probe.saw("attempt " + call.attempt());
      probe.pass();
      self.work("follow-up");
    }

    @Async
    @Durable
    void ignoreInterrupts() {
      probe.saw("attempt " + call.attempt());
      if (call.attempt() == 1) {
        Semaphore release = new Semaphore(0);
        probe.saw(release);
        release.acquireUninterruptibly();
      }
    }
  }

  @ApplicationScoped
  static class Opener {
    void on(@Observes Shutdown event, Probe probe) {
      probe.gate.countDown();
    }
  }

  @Test
  void runningCallFinishesAndNothingIsLeftBehind() throws Exception {
    cluster.set("jms.consumers", 1).run(Worker.class, Opener.class).block();
    probe.next();

    cluster.stop();

    cluster.assertHolds(cluster.queue, 1 - probe.seen.size()); // The follow-up, unless it has run.
    assertThat(cluster.logged(Level.WARNING)).isEmpty();
    assertThat(cluster.broker.queue(cluster.queue).getConsumerCount()).isZero();
    assertThat(cluster.threads()).isEmpty();
  }

  @Test
  void callThatIsCutOffGoesToTheNextNodeAndFiresNothing() throws Exception {
    cluster.set("shutdown-timeout", "0s").run(Worker.class).block();
    assertThat(probe.next()).isEqualTo("attempt 1");

    cluster.stop();
    probe.gate.countDown();
    cluster.start(Worker.class);

    assertThat(probe.next(2)).containsExactly("attempt 2", "follow-up");
    assertThat(probe.failures).isEmpty();
    assertThat(cluster.logged(Level.SEVERE)).isEmpty();
  }

  @Test
  void bodyThatWillNotStopKeepsNeitherTheNodeNorItsMessage() {
    cluster.set("shutdown-timeout", "0s").run(Worker.class).ignoreInterrupts();
    Semaphore release = (Semaphore) probe.next(2).get(1);
    try {
      cluster.stop();
      cluster.start(Worker.class);

      assertThat(probe.next()).isEqualTo("attempt 2");
    } finally {
      release.release();
    }
  }

  @Test
  void brokerRestartRefusesCallsMeanwhileAndLosesNone() throws Exception {
    try (Artemis own = Artemis.overTcp()) {
      cluster.broker = own;
      Worker worker = cluster.set("jms.consumers", 1).run(Worker.class);
      worker.block();
      probe.next();
      worker.work("waiting");

      own.stop();
      assertThatThrownBy(() -> worker.work("refused"))
          .isInstanceOf(RejectedExecutionException.class)
          .hasMessageContaining("Worker.work(String) was refused: the broker did not take it");
      probe.gate.countDown();
      cluster.awaitLog("cannot be taken from the broker");
      own.start();
      worker.work("afterwards");

      assertThat(probe.next(4))
          .map(seen -> seen.toString().replaceFirst(" \\d", ""))
          .containsExactlyInAnyOrder("attempt", "waiting", "afterwards", "follow-up");
      cluster.stop();
      assertThat(cluster.log)
          .filteredOn(record -> record.getLevel().equals(Level.WARNING))
          .satisfiesExactly(
              body -> {
                assertThat(body.getMessage()).contains("Worker.block() failed in attempt 1");
                assertThat(body.getThrown()).hasMessageContaining("work(String) was refused");
              },
              outage -> assertThat(outage.getMessage()).contains("cannot be taken"));
      assertThat(cluster.logged(Level.INFO)).anyMatch(line -> line.endsWith("again"));
    }
  }

  @Test
  void frozenBrokerDoesNotHoldUpTheStop() throws Exception {
    try (Artemis own = Artemis.overTcp();
        Network network = new Network(own)) {
      CyclicBarrier together = new CyclicBarrier(8);
      ConnectionFactory connections = network.connections();
      cluster.factory =
          () ->
              Spy.on(
                  connections,
                  (method, arguments) -> {
                    if (method.equals("send")) {
                      together.await(Probe.GUARD_SECONDS, SECONDS); // Eight connections are kept.
                    }
                  });
      Worker worker = cluster.run(Worker.class);
      for (int i = 0; i < 8; i++) {
        new Thread(() -> worker.work("sent")).start();
      }
      probe.next(8);

      network.freeze();

      assertTimeoutPreemptively(Duration.ofSeconds(30), cluster::stop);
    }
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().startsWith("cdi-async-jms-")) {
        thread.join(SECONDS.toMillis(Probe.GUARD_SECONDS));
        assertThat(thread.isAlive()).as(thread + ", once its connection is gone").isFalse();
      }
    }
  }

  @Test
  void idleNodeNoticesARestart() {
    try (Artemis own = new Artemis("vm://1")) {
      cluster.broker = own;
      Worker worker = cluster.run(Worker.class);
      worker.work("before");
      probe.next();

      own.stop();
      own.start();
      worker.work("after");

      // The first may come again, if the stop overtook its acknowledgement.
      Object next = probe.next();
      assertThat(next.equals("before") ? probe.next() : next).isEqualTo("after");
      cluster.stop();
    }
  }
}
