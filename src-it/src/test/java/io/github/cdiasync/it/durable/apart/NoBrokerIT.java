package io.github.cdiasync.it.durable.apart;

import static io.github.cdiasync.it.harness.Feature.BROKER;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import org.junit.jupiter.api.Test;

@OnServer
class NoBrokerIT {
  @Test
  @Needs(value = SERVER, no = BROKER)
  void deploymentIsRefused(Server server) {
    assertThatThrownBy(() -> server.deploy(Jobs.warWithoutBroker("no-broker")))
        .isInstanceOf(DeploymentRefused.class)
        .hasMessageContaining("CDIASYNC-121");
  }
}
