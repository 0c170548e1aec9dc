package io.github.cdiasync.it.durable.apart;

import static io.github.cdiasync.it.harness.Feature.BROKER;
import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import io.github.cdiasync.jms.Durable;
import io.github.cdiasync.jms.DurableCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

/** More calls wait than WildFly's Artemis keeps in memory. Each test has a queue of its own. */
@OnServer
@Needs(BROKER)
@SkipOn(value = PAYARA_SERVER, because = "its broker is not Artemis")
class BacklogIT {
  private static final String BROKER = "/subsystem=messaging-activemq/server=default";

  @ApplicationScoped
  static class Work {
    private final CountDownLatch gate = new CountDownLatch(1);

    @Inject Work self;
    @Inject DurableCall call;

    @Async
    @Durable
    void succeedAt(int attempt, String padding) throws InterruptedException {
      gate.await();
      if (call.attempt() < attempt) {
        throw new IllegalStateException("Not yet");
      }
      Journal.write("done " + call.attempt());
    }

    @Async("mail")
    @Durable
    void mail() {
      Journal.write("mailed once");
    }

    /** Returns how many calls were accepted before the first refusal. */
    int fill(int calls, int attempt, int bytes) throws InterruptedException {
      int sent = 0;
      try {
        for (; sent < calls; sent++) {
          self.succeedAt(attempt, "x".repeat(bytes));
        }
      } catch (RejectedExecutionException full) {
        Journal.write("refused " + full.getMessage());
      }
      return sent;
    }

    void open() {
      gate.countDown();
    }
  }

  private static Archive withQueue(Server server, String queue, String limits) throws Exception {
    server.admin(
        (BROKER + "/address-setting=jms.queue." + queue + ":add(" + limits + ")\n")
            + (BROKER + "/jms-queue=" + queue + ":add(entries=[java:/jms/queue/" + queue + "])"));
    return Archive.war(queue)
        .withoutAssertJ()
        .libraries("cdi-async-durable", "cdi-async-jms")
        .classes(BacklogIT.class)
        .setting("executor.mail.max-threads", "1")
        .setting("jms.queue", queue);
  }

  @Test
  void fullQueueRefusesACallerAndDrainsDespiteRetries(Server server) throws Exception {
    App app =
        server.deploy(
            withQueue(
                    server,
                    "Full",
                    "address-full-policy=BLOCK, max-size-bytes=600000, page-size-bytes=100000")
                .setting("jms.send-timeout", "1s")
                .setting("jms.retry-delay", "100ms"));
    int sent = app.call(Work.class, work -> work.fill(100, 2, 40_000));

    app.run(Work.class, Work::open);

    Jobs.awaitLines("done ", sent);
    assertThat(Journal.after("done ")).containsOnly("2");
    assertThat(Journal.after("refused ")).singleElement().asString().contains("send-timeout");
    assertThat(app.log()).contains("has no room");
  }

  @Test
  void callBehindAPagedBacklogDrawsAWarningWhoseFixWorks(Server server) throws Exception {
    App app =
        server.deploy(
            withQueue(
                    server,
                    "Deep",
                    "max-size-bytes=50000, page-size-bytes=20000, max-read-page-bytes=40000")
                .setting("stall-after", "1s")
                .setting("shutdown-timeout", "0s"));
    app.run(Work.class, work -> work.fill(60, 1, 4000));
    app.run(Work.class, Work::mail);

    app.awaitLog("max-read-page-bytes");
    app.awaitLog("is stalled: its calls wait in the broker");
    assertThat(Journal.lines()).isEmpty();
    server.admin(
        BROKER
            + "/address-setting=jms.queue.Deep"
            + ":write-attribute(name=max-read-page-bytes, value=100000000)");

    Jobs.awaitLines("mailed ", 1);
    assertThat(Journal.after("done ")).isEmpty();
  }
}
