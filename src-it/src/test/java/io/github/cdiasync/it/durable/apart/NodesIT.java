package io.github.cdiasync.it.durable.apart;

import static io.github.cdiasync.it.harness.Feature.BROKER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.durable.Broker;
import io.github.cdiasync.it.durable.apart.Jobs.Hold;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Applications come and go, and the calls stay with the broker. */
@OnServer
@Needs(BROKER)
class NodesIT {
  @Test
  void senderLeavesItsCommittedCallsToAWorker(Server server) throws Exception {
    App sender = server.deploy(Jobs.war("sender", NodesIT.class).setting("jms.consumers", "0"));
    sender.run(Broker.class, Broker::empty);

    sender.run(Jobs.class, jobs -> jobs.rollBack("dropped", 3));
    sender.run(Jobs.class, jobs -> jobs.commit("kept", 5, Hold.NOT_AT_ALL));

    assertThat(waiting(sender, Broker.CALLS)).hasSize(5).allMatch(body -> body.contains("kept"));
    assertThat(consumerThreads(server)).isZero();
    assertThat(Journal.lines()).isEmpty();

    App worker = server.deploy(Jobs.war("worker", NodesIT.class));
    Jobs.awaitLines("finished ", 5);
    worker.undeploy();

    assertThat(Journal.after("finished "))
        .containsExactlyInAnyOrderElementsOf(Jobs.names("kept", 5));
    assertThat(waiting(sender, Broker.CALLS)).isEmpty();
  }

  @Test
  void undeploymentFinishesWhatRunsAndLeavesTheRestToTheNextDeployment(Server server)
      throws Exception {
    App first = server.deploy(Jobs.war("first", NodesIT.class));
    first.run(Broker.class, Broker::empty);
    first.run(Jobs.class, jobs -> jobs.commit("job", 20, Hold.UNTIL_SHUTDOWN_BEGINS));
    Jobs.awaitLines("started ", 2);
    assertThat(consumerThreads(server)).as("one for each thread of the executor").isEqualTo(2);
    int logged = first.log().length();

    first.undeploy();

    assertThat(Journal.after("finished "))
        .containsExactlyInAnyOrderElementsOf(Journal.after("started "));
    Await.until("the consumers to end", () -> consumerThreads(server) == 0);
    assertThat(first.log().substring(logged)).doesNotContain("WARN", "ERROR", "SEVERE");

    App second = server.deploy(Jobs.war("second", NodesIT.class));
    Jobs.awaitLines("finished ", 20);
    Await.until("an empty queue", () -> waiting(second, Broker.CALLS).isEmpty());
    second.undeploy();

    assertThat(Journal.after("started "))
        .as("each call, once")
        .containsExactlyInAnyOrderElementsOf(Jobs.names("job", 20));
    assertThat(Journal.after("failure ")).isEmpty();
  }

  private static List<String> waiting(App app, String queue) throws Exception {
    return app.call(Broker.class, broker -> broker.waiting(queue));
  }

  private static long consumerThreads(Server server) throws Exception {
    return server
        .jcmd("Thread.print")
        .lines()
        .filter(line -> line.contains("Consumers$ConsumerThread.work("))
        .count();
  }
}
