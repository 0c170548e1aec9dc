package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Feature.EJB;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import jakarta.ejb.TransactionAttribute;
import jakarta.enterprise.context.ApplicationScoped;
import org.junit.jupiter.api.Test;

/** Mistakes that only a server can confirm. */
@OnServer
class MistakesIT {
  @ApplicationScoped
  static class Typos {
    @Async("mial")
    void shortName() {}

    @Async("java:app/concurrent/nowhere")
    void jndiName() {}

    @Async("alias")
    void aliasOfNothing() {}

    @Async
    String wrongReturnType() {
      return "";
    }

    @Async
    @jakarta.enterprise.concurrent.Asynchronous
    public void twoAnnotations() {}
  }

  @ApplicationScoped
  static class FormerEjb {
    @jakarta.ejb.Asynchronous
    @TransactionAttribute
    public void countsOnItsContainer() {}
  }

  /** Payara can tell only after validation, so a typo that comes alone takes another path. */
  @Test
  void mistypedNameAloneFailsTheDeployment(Server server) {
    Archive war = Archive.war("typo").classes(Typo.class);

    assertThatThrownBy(() -> server.deploy(war))
        .isInstanceOf(DeploymentRefused.class)
        .hasMessageContainingAll("CDIASYNC-104", "Typo.send(", "Typo.sendByJndiName(", "'mial'");
  }

  @Test
  void oneReportNamesThemAllAndTheDeploymentFails(Server server) {
    Archive war =
        Archive.war("mistakes")
            .classes(MistakesIT.class, SessionBean.class)
            .setting("executor.alias.jndi", "concurrent/missing")
            .setting("strict", "true");

    var refusal =
        assertThatThrownBy(() -> server.deploy(war))
            .isInstanceOf(DeploymentRefused.class)
            .hasMessageContainingAll("Typos.shortName", "mial")
            .hasMessageContainingAll("Typos.jndiName", "java:app/concurrent/nowhere")
            .hasMessageContainingAll("cdi-async.executor.alias.jndi", "concurrent/missing")
            .hasMessageContainingAll("Typos.wrongReturnType", "Typos.twoAnnotations")
            .hasMessageContainingAll("FormerEjb.countsOnItsContainer", "@TransactionAttribute");
    if (Platform.current().has(EJB)) {
      refusal.hasMessageContainingAll("SessionBean.onASessionBean", "is @Stateful");
    }
  }
}
