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
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The server ends with calls running and waiting, and boots with the application deployed. */
@OnServer
@Order(Integer.MAX_VALUE - 1)
@Needs(BROKER)
class RestartIT {
  @Test
  void committedCallsSurviveAStop(Server server) throws Exception {
    App app = deployAndFill(server);

    server.restart();

    assertEachFinishesOnce(app);
  }

  @Test
  void committedCallsSurviveACrash(Server server) throws Exception {
    App app = deployAndFill(server);

    server.crashAndRestart();

    assertEachFinishesOnce(app);
  }

  private static App deployAndFill(Server server) throws Exception {
    App app =
        server.deploy(Jobs.war("restart", RestartIT.class).setting("shutdown-timeout", "200ms"));
    app.run(Broker.class, Broker::empty);
    app.run(Jobs.class, jobs -> jobs.commit("kept", 20, Hold.UNTIL_INTERRUPTED));
    app.run(Jobs.class, jobs -> jobs.rollBack("dropped", 3));
    Jobs.awaitLines("started ", 2);
    assertThat(Journal.lines()).as("two calls are in mid-run").hasSize(2);
    return app;
  }

  private static void assertEachFinishesOnce(App app) throws Exception {
    Jobs.awaitLines("finished ", 20);
    Await.until(
        "an empty queue", () -> app.call(Broker.class, b -> b.waiting(Broker.CALLS).isEmpty()));
    List<String> deadLetters = app.call(Broker.class, b -> b.waiting(Broker.DEAD_LETTERS));
    app.undeploy();

    assertThat(Journal.after("finished "))
        .containsExactlyInAnyOrderElementsOf(Jobs.names("kept", 20));
    assertThat(Journal.after("started ")).as("two of them twice").hasSize(22);
    assertThat(Journal.after("failure ")).isEmpty();
    assertThat(deadLetters).isEmpty();
  }
}
