package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.logging.Level;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Artemis applies a selector only to the messages that it has in memory. */
class PagingTest {
  @RegisterExtension
  final Cluster cluster =
      new Cluster()
          .set("executor.mail.max-threads", 1)
          .set("stall-after", "500ms")
          .with(ManualStallChecks::new); // The backlog is a stall too, which StallTest covers.

  final Probe probe = cluster.probe;

  @ApplicationScoped
  static class Work {
    @Inject Probe probe;

    @Async
    @Durable
    void block(String padding) throws InterruptedException {
      probe.pass();
    }

    @Async("mail")
    @Durable
    void mail() {
      probe.saw("mail");
    }
  }

  private final AddressSettings paging =
      new AddressSettings()
          .setMaxSizeBytes(50_000)
          .setPageSizeBytes(20_000)
          .setMaxReadPageBytes(40_000);

  private void callBehindABacklog() throws Exception {
    cluster.broker.configure(cluster.queue, paging);
    Work work = cluster.run(Work.class);
    for (int i = 0; i < 60; i++) {
      work.block("x".repeat(4000));
    }
    assertThat(cluster.broker.queue(cluster.queue).getPagingStore().isPaging()).isTrue();
    work.mail();
  }

  @Test
  void callThatWaitsBehindPagedCallsDrawsAWarning() throws Exception {
    callBehindABacklog();

    cluster.awaitLog("max-read-page-bytes");

    assertThat(cluster.logged(Level.WARNING))
        .filteredOn(line -> line.contains("CDIASYNC-223"))
        .singleElement()
        .asString()
        .contains("Work.mail");
    assertThat(probe.seen).isEmpty();
    probe.gate.countDown();
    assertThat(probe.next()).isEqualTo("mail");
  }

  @Test
  void withTheAdvisedSettingItRuns() throws Exception {
    paging.setMaxReadPageBytes(1_000_000);

    callBehindABacklog();

    assertThat(probe.next()).isEqualTo("mail");
  }
}
