package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Calls that wait in the broker while all their consumers are busy. */
class StallTest {
  /** The first check sees a waiting call, and four more span {@code stall-after}. */
  static final int CHECKS_TO_WARN = 5;

  final ManualStallChecks checks = new ManualStallChecks();

  @RegisterExtension
  final Cluster cluster = new Cluster().set("executor.default.max-threads", 1).with(() -> checks);

  final Probe probe = cluster.probe;

  @ApplicationScoped
  static class Work {
    @Inject Probe probe;

    @Async
    @Durable
    void block() throws InterruptedException {
      probe.saw("blocked");
      probe.pass();
    }

    @Async
    @Durable
    void send(String secret) {
      probe.saw("sent");
    }
  }

  private Work startBlocked() throws InterruptedException {
    Work work = cluster.run(Work.class);
    work.block();
    assertThat(probe.next()).isEqualTo("blocked");
    return work;
  }

  @Test
  void callsBehindAStuckBodyDrawOneWarningThatNamesBoth() throws Exception {
    Work work = startBlocked();
    for (int i = 0; i < 5; i++) {
      work.send("s3cret");
    }

    cluster.assertHolds(cluster.queue, 6);

    checks.run(CHECKS_TO_WARN - 1);
    assertThat(cluster.logged(Level.WARNING)).as("warnings before stall-after").isEmpty();
    checks.run(1);
    assertThat(cluster.logged(Level.WARNING)).hasSize(1);
    checks.run(2 * CHECKS_TO_WARN);

    assertThat(cluster.logged(Level.WARNING))
        .singleElement()
        .asString()
        .contains("Work.send(String) on executor 'default' is stalled", "for 60s")
        .contains("Work.block() on executor 'default', which is on thread 'cdi-async-default-1'")
        .doesNotContain("s3cret");
    probe.gate.countDown();
    assertThat(probe.next(5)).containsOnly("sent");
  }

  @Test
  void slowBodyWithNothingBehindItDrawsNone() throws Exception {
    startBlocked();

    checks.run(2 * CHECKS_TO_WARN);

    assertThat(cluster.logged(Level.WARNING)).isEmpty();
  }

  @Test
  void callsThatAnotherNodeKeepsTakingDrawNone() throws Exception {
    Work work = startBlocked();
    work.send("first");

    for (int i = 0; i < 2 * CHECKS_TO_WARN; i++) {
      work.send("next");
      checks.run(1);
      cluster.take(cluster.queue);
    }

    assertThat(cluster.logged(Level.WARNING)).isEmpty();
  }

  @Test
  void retryThatIsNotYetDueDrawsNone() throws Exception {
    startBlocked();
    try (var jms = cluster.connections().createContext()) {
      jms.createProducer().setDeliveryDelay(3_600_000).send(jms.createQueue(cluster.queue), "{}");
    }

    checks.run(2 * CHECKS_TO_WARN);

    assertThat(cluster.logged(Level.WARNING)).isEmpty();
  }
}
