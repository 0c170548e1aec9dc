package io.github.cdiasync.it.durable.apart;

import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static io.github.cdiasync.it.harness.Platform.WELD_SE;
import static io.github.cdiasync.it.harness.Platform.WILDFLY;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import org.junit.jupiter.api.Test;

@OnServer
class NoBrokerIT {
  @Test
  @SkipOn(
      value = {WELD_SE, WILDFLY, PAYARA_SERVER},
      because = "only Payara Micro is a server without a broker")
  void deploymentIsRefused(Server server) {
    assertThatThrownBy(() -> server.deploy(Jobs.warWithoutBroker("no-broker")))
        .isInstanceOf(DeploymentRefused.class)
        .hasMessageContaining("CDIASYNC-121");
  }
}
