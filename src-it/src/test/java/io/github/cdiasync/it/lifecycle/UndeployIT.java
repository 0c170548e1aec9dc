package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static io.github.cdiasync.it.harness.Platform.WILDFLY;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@OnServer
class UndeployIT {
  @Test
  void callsInFlightFinishBeforeBeansAreDestroyed(Server server) throws Exception {
    App app = server.deploy(Backlog.war("drain", UndeployIT.class, "2m"));
    assertThat((int) app.call(Backlog.class, backlog -> backlog.fill(150, true))).isEqualTo(1000);

    app.undeploy();

    assertThat(Journal.after("saved "))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(Backlog.ids("void", 150).stream(), Backlog.ids("future", 150).stream())
                .toList());
    assertThat(Journal.after("answered "))
        .containsExactlyInAnyOrderElementsOf(Backlog.ids("future", 150));
    assertThat(Journal.lines()).hasSize(1501).last().isEqualTo("destroyed");
  }

  @Test
  void pastTheLimitEveryFutureEndsAndEveryVoidCallIsReported(Server server) throws Exception {
    App app = server.deploy(Backlog.war("abort", UndeployIT.class, "200ms"));
    assertThat((int) app.call(Backlog.class, backlog -> backlog.fill(150, false))).isEqualTo(1000);

    app.undeploy();

    assertThat(Journal.after("failed ")).containsExactlyInAnyOrderElementsOf(shutDown("future"));
    assertThat(Journal.after("observed ")).containsExactlyInAnyOrderElementsOf(shutDown("void"));
    assertThat(Journal.after("observed-async "))
        .containsExactlyInAnyOrderElementsOf(shutDown("void"));
    assertThat(Journal.lines()).hasSize(1500);
    assertThat(app.log().lines().count())
        .as("lines logged: a summary, not a trace a call")
        .isLessThan(300);
  }

  @Test
  @SkipOn(value = QUARKUS, because = "it runs no portable extension")
  void callCanFireAnEventToAnExtensionDuringTheDrain(Server server) throws Exception {
    App app = server.deploy(Herald.addTo(Archive.war("herald")).setting("shutdown-timeout", "10s"));

    Herald.assertIsHeardWhileUndeploying(app, app);
  }

  @Test
  @Needs(SERVER)
  @SkipOn(value = WILDFLY, because = "it cannot disable an application and keep it")
  void disablingEndsEveryCallAndEnablingStartsAfresh(Server server) throws Exception {
    App app = server.deploy(Backlog.war("switch", UndeployIT.class, "2m"));
    assertThat((int) app.call(Backlog.class, backlog -> backlog.fill(12, true))).isEqualTo(80);

    server.admin("disable switch");

    Backlog.assertEachEndedOnce(12, executor -> true);

    server.admin("enable switch");
    assertThat((int) app.call(Backlog.class, backlog -> backlog.fill(12, true))).isEqualTo(80);
  }

  private static List<String> shutDown(String kind) {
    return Backlog.ids(kind, 150).stream().map(id -> id + " SHUTDOWN").toList();
  }
}
