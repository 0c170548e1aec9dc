package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Platform.WILDFLY;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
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
    Archive war = Backlog.war("stop", StopIT.class, "2m");
    if (Platform.current() == Platform.GLASSFISH) {
      // As the manual says. It closes a parent of the WAR's class loader before it stops the WAR.
      war.text(
          "WEB-INF/glassfish-web.xml",
          "<glassfish-web-app><class-loader delegate=\"false\"/></glassfish-web-app>");
    }
    App app = server.deploy(war);
    assertThat((int) app.call(Backlog.class, backlog -> backlog.fill(12, true))).isEqualTo(80);

    server.stop();

    // WildFly stops its own executors without waiting for the applications that use them.
    Backlog.assertEachEndedOnce(
        12, executor -> Platform.current() == WILDFLY && executor.matches("default|mail"));
  }
}
