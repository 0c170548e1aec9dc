package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.jms.JMSContext;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import org.apache.activemq.artemis.core.settings.impl.AddressFullMessagePolicy;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Artemis, with a limit on the size of a queue. */
class FullQueueTest {
  private static final int CALLS = 8;
  static final Duration DELAY = Duration.ofMillis(300);

  @RegisterExtension final Cluster cluster = new Cluster();
  final Probe probe = cluster.probe;

  record Run(String id, int attempt, long nanos) {}

  @ApplicationScoped
  static class Work {
    @Inject Probe probe;
    @Inject DurableCall call;

    @Async
    @Durable(maxAttempts = 20)
    void succeedAt(int attempt, String padding) throws InterruptedException {
      probe.pass();
      probe.saw(new Run(call.id(), call.attempt(), System.nanoTime()));
      if (call.attempt() < attempt) {
        throw new IllegalStateException("not yet");
      }
    }
  }

  private void limit(String queue, AddressFullMessagePolicy policy, int messages) {
    cluster.broker.configure(
        queue,
        new AddressSettings().setAddressFullMessagePolicy(policy).setMaxSizeMessages(messages));
  }

  /** Each retry is larger than the credit that Artemis gives a sender in advance. */
  @ParameterizedTest
  @CsvSource({"BLOCK, 40000", "FAIL, 40000", "BLOCK, 200000"}) // The last is sent in pieces.
  void queueDrainsAndRetriesKeepTheirDelay(AddressFullMessagePolicy policy, int size)
      throws Exception {
    Work work = cluster.sender(Work.class); // Its sends are not under the short timeout.
    cluster.set("jms.retry-delay", DELAY).set("jms.send-timeout", "1s").start(Work.class);
    for (int i = 0; i < CALLS; i++) {
      work.succeedAt(2, "x".repeat(size));
    }
    limit(cluster.queue, policy, 2);

    probe.gate.countDown();

    assertDelayKept(probe.next(2 * CALLS));
    cluster.assertHolds(cluster.queue, 0);
    assertThat(probe.failures).isEmpty();
    assertThat(cluster.logged(Level.WARNING)).anyMatch(line -> line.contains("has no room"));
  }

  /** A sender that still has credit learns of the refusal only from its commit. */
  @Test
  void retryThatIsRefusedAtTheCommitKeepsItsDelay() throws Exception {
    AtomicInteger sends = new AtomicInteger();
    var real = cluster.connections();
    real.setProducerWindowSize(-1); // Endless credit. A request for more could be refused in time.
    cluster.sender(Work.class).succeedAt(3, "");
    cluster.factory =
        () ->
            Spy.on(
                real,
                (method, arguments) -> {
                  if (method.equals("send") && sends.incrementAndGet() == 2) {
                    limit(cluster.queue, AddressFullMessagePolicy.FAIL, 0);
                  }
                });
    probe.gate.countDown();

    cluster.set("jms.retry-delay", DELAY).set("jms.consumers", 1).start(Work.class);

    assertDelayKept(probe.next(3));
    cluster.assertHolds(cluster.queue, 0);
    assertThat(cluster.logged(Level.WARNING)).anyMatch(line -> line.contains("delivered again"));
  }

  @Test
  void attemptsThatAConsumerKeepsAreNotLimitedByTheBrokersDeliveries() throws Exception {
    cluster.set("jms.max-retry-delay", "1ms").run(Work.class).succeedAt(15, "");
    limit(cluster.queue, AddressFullMessagePolicy.FAIL, 0);

    probe.gate.countDown();

    assertThat(((Run) probe.next(15).get(14)).attempt()).isEqualTo(15);
    cluster.assertHolds(cluster.queue, 0);
    assertThat(probe.failures).isEmpty();
  }

  @Test
  void deadLetterWaitsForRoomAndItsCallDoesNotRunAgain() throws Exception {
    cluster.set("jms.max-retry-delay", "1ms").run(Work.class).succeedAt(99, "");
    try (JMSContext jms = cluster.connections().createContext()) {
      for (int i = 0; i < 2; i++) {
        jms.createProducer().send(jms.createQueue(cluster.deadLetters), "older");
      }
    }
    limit(cluster.deadLetters, AddressFullMessagePolicy.FAIL, 1);
    probe.gate.countDown();
    probe.next(20);
    cluster.awaitLog("has no room");

    cluster.take(cluster.deadLetters);
    cluster.take(cluster.deadLetters);

    assertThat(Probe.next(probe.failures).cause()).hasMessage("not yet");
    assertThat(probe.seen).isEmpty();
  }

  @Test
  void callerIsRefusedAfterTheSendTimeout() {
    limit(cluster.queue, AddressFullMessagePolicy.BLOCK, 2);
    Work work = cluster.set("jms.send-timeout", "1s").sender(Work.class);

    assertTimeoutPreemptively(
        Duration.ofSeconds(Probe.GUARD_SECONDS),
        () -> {
          assertThatThrownBy(
                  () -> {
                    for (int i = 0; i < CALLS; i++) {
                      work.succeedAt(1, "x".repeat(40_000));
                    }
                  })
              .isInstanceOf(RejectedExecutionException.class)
              .hasMessageContainingAll("full", "cdi-async.jms.send-timeout");
          assertThat(Thread.interrupted()).isFalse();
        });
  }

  static void assertDelayKept(List<Object> seen) {
    List<Run> runs = seen.stream().map(Run.class::cast).toList();
    for (Run later : runs.stream().filter(run -> run.attempt() > 1).toList()) {
      assertThat(runs)
          .filteredOn(run -> run.id().equals(later.id()) && run.attempt() == later.attempt() - 1)
          .singleElement()
          .extracting(earlier -> Duration.ofNanos(later.nanos() - earlier.nanos()))
          .matches(gap -> gap.compareTo(DELAY.minusMillis(5)) >= 0, "at least " + DELAY);
    }
  }
}
