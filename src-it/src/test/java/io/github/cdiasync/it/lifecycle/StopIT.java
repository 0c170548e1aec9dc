package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Platform.WILDFLY;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

@OnServer
@Order(Integer.MAX_VALUE)
class StopIT {
  @Test
  void onSigtermEveryCallFinishesOrIsReported(Server server) throws Exception {
    App app = server.deploy(Backlog.war("stop", StopIT.class, "2m"));
    assertThat((int) app.call(Backlog.class, backlog -> backlog.fill(12, true))).isEqualTo(80);

    server.stop();

    // WildFly stops its own executors without waiting for the applications that use them.
    Backlog.assertEachEndedOnce(
        12, executor -> Platform.current() == WILDFLY && executor.matches("default|mail"));
  }
}
