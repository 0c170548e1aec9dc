package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import java.util.Objects;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Artemis behind a client that refuses one feature, as those of some other brokers do. */
class LimitedBrokerTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  final Probe probe = cluster.probe;

  private void without(String feature, int arguments) {
    ConnectionFactory real = cluster.connections();
    cluster.factory =
        () ->
            Spy.on(
                real,
                (method, values) -> {
                  if (method.equals(feature)
                      && values.size() == arguments
                      && values.stream().allMatch(Objects::nonNull)) {
                    throw new JMSException("Unsupported Method");
                  }
                });
  }

  private void assertWarnedOf(String lack) {
    assertThat(cluster.logged(Level.WARNING).get(0)).contains("CDIASYNC-223", lack);
  }

  @Test
  void withoutDelaysAConsumerWaits() throws Exception {
    without("setDeliveryDelay", 1);
    probe.gate.countDown();

    cluster.set("jms.retry-delay", "300ms").run(FullQueueTest.Work.class).succeedAt(2, "");

    FullQueueTest.assertDelayKept(probe.next(2));
    assertWarnedOf("cannot delay");
  }

  @Test
  void withoutSelectorsAllMethodsShareTheConsumers() {
    without("createConsumer", 2);

    cluster.set("executor.mail.max-threads", 1).run(PagingTest.Work.class).mail();

    assertThat(probe.next()).isEqualTo("mail");
    assertWarnedOf("selectors");
  }

  @Test
  void withoutTransactedSessionsANodeOnlySends() throws Exception {
    without("commit", 0);

    cluster.run(FullQueueTest.Work.class).succeedAt(1, "");

    assertWarnedOf("transacted sessions");
    cluster.assertHolds(cluster.queue, 1);
    assertThat(cluster.logged(Level.INFO)).anyMatch(line -> line.endsWith("only sends"));
  }

  @Test
  void onlyStrictAllMakesALackAnError() {
    without("setDeliveryDelay", 1);

    cluster.set("strict", true).start(FullQueueTest.Work.class);

    assertThat(cluster.set("strict", "all").failToStart(FullQueueTest.Work.class))
        .contains("CDIASYNC-223");
  }
}
