package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A node takes no more than it can run, and leaves the rest to others. */
class CapacityTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  final Probe probe = cluster.probe;

  @ApplicationScoped
  static class Blocking {
    @Inject Probe probe;

    @Async
    @Durable
    void block() throws InterruptedException {
      probe.saw("blocked");
      probe.pass();
    }
  }

  private void takesOnly(int most) throws Exception {
    Blocking blocking = cluster.run(Blocking.class);
    for (int i = 0; i < 2 * most; i++) {
      blocking.block();
    }
    probe.next(most);
    assertThat(cluster.broker.queue(cluster.queue).getDeliveringCount()).isEqualTo(most);
    cluster.assertHolds(cluster.queue, 2L * most); // None is acknowledged early.

    cluster.start(Blocking.class);

    assertThat(probe.next(most)).as("what the second node got").containsOnly("blocked");
  }

  @Test
  void takesAsManyAsItHasConsumers() throws Exception {
    cluster.set("jms.consumers", 3);
    takesOnly(3);
  }

  @Test
  void takesNoMoreThanItsPoolHasThreads() throws Exception {
    cluster.set("executor.default.max-threads", 2);
    takesOnly(2);
  }

  @Test
  void takesNoMoreThanMaxConcurrency() throws Exception {
    cluster.set("method." + Blocking.class.getName() + ".block.max-concurrency", 1);
    takesOnly(1);
  }

  @ApplicationScoped
  static class Others {
    @Inject Probe probe;

    @Async(maxConcurrency = 1)
    @Durable(name = "o'clock")
    void limited() throws InterruptedException {
      probe.saw("limited");
      probe.pass();
    }

    @Async("mail")
    @Durable
    void mail() {
      probe.saw("mail");
    }
  }

  @Test
  void busyMethodsHoldUpNoOtherExecutor() throws Exception {
    cluster.set("jms.consumers", 2).set("executor.mail.max-threads", 1);
    var node = cluster.start(Blocking.class, Others.class);
    Others others = node.select(Others.class).get();
    for (int i = 0; i < 5; i++) {
      others.limited();
      node.select(Blocking.class).get().block();
    }

    others.mail();

    assertThat(probe.next(4)).containsExactlyInAnyOrder("limited", "blocked", "blocked", "mail");
    cluster.send("with no property to select it by");
    probe.gate.countDown();
    assertThat(probe.next(7)).containsOnly("limited", "blocked");
    assertThat(cluster.take(cluster.deadLetters).getBody(String.class)).startsWith("with no");
  }
}
