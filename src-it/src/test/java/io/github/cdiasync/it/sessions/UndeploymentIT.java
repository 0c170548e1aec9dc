package io.github.cdiasync.it.sessions;

import static io.github.cdiasync.it.harness.Feature.EJB;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@OnServer
@Needs(EJB)
class UndeploymentIT {
  @ParameterizedTest
  @EnumSource
  void callsInFlightFinishWhileTheirEjbsWork(Layout layout, Server server) throws Exception {
    App app = server.deploy(layout.working("draining-" + layout, "2m"));
    Drain.fill(app, true);

    app.undeploy();

    assertThat(Journal.lines().stream().distinct()).containsExactly("true");
    assertThat(Journal.lines()).hasSize(1000);
  }

  @ParameterizedTest
  @EnumSource
  void pastTheLimitEveryCallIsCutOff(Layout layout, Server server) throws Exception {
    App app = server.deploy(layout.working("cut-off-" + layout, "200ms"));
    Drain.fill(app, false);

    app.undeploy();

    assertThat(Journal.lines().stream().distinct()).containsExactly("SHUTDOWN");
    assertThat(Journal.lines()).hasSize(1000);
  }
}
