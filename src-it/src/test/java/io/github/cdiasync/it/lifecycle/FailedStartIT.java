package io.github.cdiasync.it.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Tomcat does not stop Weld after a failed start, so nothing would stop a schedule. */
@OnServer
@EnabledIfSystemProperty(
    named = "server.platform",
    matches = "tomcat-.*",
    disabledReason = "it is not Tomcat")
class FailedStartIT {
  @ApplicationScoped
  static class Job {
    @Async.Schedule(every = "1h")
    public void run() {}

    void migrate(@Observes Startup event) {
      throw new IllegalStateException("the migration failed");
    }
  }

  @Test
  void startsNoSchedule(Server server) throws Exception {
    Archive war = Archive.war("failed-start").classes(FailedStartIT.class);

    assertThatThrownBy(() -> server.deploy(war))
        .isInstanceOf(DeploymentRefused.class)
        .hasMessageContaining("the migration failed");
    assertThat(server.log()).doesNotContain(Job.class.getName() + ".run() on executor");
  }
}
