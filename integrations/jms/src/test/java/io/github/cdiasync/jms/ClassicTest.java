package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import com.arjuna.ats.jta.cdi.TransactionExtension;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.logging.Level;
import org.apache.activemq.ActiveMQConnectionFactory;
import org.apache.activemq.ActiveMQXAConnectionFactory;
import org.apache.activemq.broker.BrokerService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** ActiveMQ Classic, which has no standard delivery delay. */
class ClassicTest {
  private static final String ADVISED =
      "?jms.prefetchPolicy.queuePrefetch=0&jms.redeliveryPolicy.maximumRedeliveries=-1";

  @RegisterExtension final Cluster cluster = new Cluster();
  final Probe probe = cluster.probe;
  private final BrokerService broker = new BrokerService();
  @TempDir Path folder;

  private String start(boolean scheduler) throws Exception {
    broker.setDataDirectoryFile(folder.toFile());
    broker.setUseJmx(false);
    broker.setUseShutdownHook(false);
    broker.setSchedulerSupport(scheduler);
    var connector = broker.addConnector("tcp://127.0.0.1:0");
    broker.start();
    cluster.set("jms.retry-delay", FullQueueTest.DELAY);
    probe.gate.countDown();
    return "tcp://127.0.0.1:" + connector.getConnectUri().getPort();
  }

  @AfterEach
  void stop() throws Exception {
    cluster.stop();
    broker.stop();
  }

  private List<String> limits() {
    return cluster.logged(Level.WARNING).stream().filter(s -> s.contains("CDIASYNC-223")).toList();
  }

  @Test
  void withItsSchedulerCallsRunAndRetriesWaitInTheBroker() throws Exception {
    String url = start(true) + ADVISED;
    cluster.factory = () -> new ActiveMQConnectionFactory(url);

    cluster.set("strict", "all").run(FullQueueTest.Work.class).succeedAt(3, "");

    FullQueueTest.assertDelayKept(probe.next(3));
    assertThat(limits()).isEmpty();
  }

  @Test
  void asItComesRetriesKeepTheirDelayAndTheStartSaysWhatToSet() throws Exception {
    String url = start(false);
    cluster.factory = () -> new ActiveMQConnectionFactory(url);

    cluster.run(FullQueueTest.Work.class).succeedAt(3, "");

    FullQueueTest.assertDelayKept(probe.next(3));
    assertThat(limits())
        .singleElement()
        .asString()
        .contains("schedulerSupport", "queuePrefetch=0", "maximumRedeliveries=-1");
  }

  /** Its browser also shows the messages that consumers hold. */
  @Test
  void slowBodyIsAStallOnlyWhenACallWaitsBehindIt() throws Exception {
    String url = start(true) + ADVISED;
    ManualStallChecks checks = new ManualStallChecks();
    cluster.factory = () -> new ActiveMQConnectionFactory(url);
    var worker = cluster.with(() -> checks).set("jms.consumers", 1).run(StopTest.Worker.class);
    worker.ignoreInterrupts();
    Semaphore release = (Semaphore) probe.next(2).get(1);
    try {
      checks.run(2 * StallTest.CHECKS_TO_WARN);
      assertThat(cluster.logged(Level.WARNING)).isEmpty();

      worker.work("waits");
      checks.run(2 * StallTest.CHECKS_TO_WARN);
      assertThat(cluster.logged(Level.WARNING))
          .singleElement()
          .asString()
          .contains("Worker.work(String)", "is stalled");
    } finally {
      release.release();
    }
  }

  @Test
  void itsXaFactoryCarriesCallsInAndOutOfTransactions() throws Exception {
    String url = start(true) + ADVISED;
    cluster.factory = () -> new ActiveMQXAConnectionFactory(url);
    var work = cluster.with(TransactionExtension::new).run(FullQueueTest.Work.class);
    TransactionManager manager = com.arjuna.ats.jta.TransactionManager.transactionManager();

    manager.begin();
    work.succeedAt(2, "");
    manager.commit();
    work.succeedAt(2, "");

    FullQueueTest.assertDelayKept(probe.next(4));
    cluster.stop();
    assertThat(probe.seen).isEmpty();
    assertThat(cluster.logged(Level.WARNING)).hasSize(2).allMatch(s -> s.contains("tried again"));
  }

  @Test
  void callThatIsCutOffComesBackThroughItsXaFactory() throws Exception {
    String url = start(true) + ADVISED;
    cluster.factory = () -> new ActiveMQXAConnectionFactory(url);
    cluster.set("shutdown-timeout", "0s").run(StopTest.Worker.class).ignoreInterrupts();
    Semaphore release = (Semaphore) probe.next(2).get(1);
    try {
      cluster.stop();
      cluster.start(StopTest.Worker.class);

      assertThat(probe.next()).isEqualTo("attempt 2");
    } finally {
      release.release();
    }
  }
}
