package io.github.cdiasync.it.selfcalls;

import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** A class that the weaver has not seen, in a WAR whose other beans it has. */
@InContainer
@SkipOn(value = QUARKUS, because = "it intercepts every call on this")
class UnwovenIT {
  @ApplicationScoped
  static class Forgotten {
    @Inject Forgotten self;

    @Async
    public Future<Thread> where() {
      return completedFuture(Thread.currentThread());
    }

    public Future<Thread> onThis() {
      return where();
    }

    public Future<Thread> onInjectedSelf() {
      return self.where();
    }
  }

  @Inject Forgotten bean;

  @Test
  void theCallOnThisIsSynchronousAndTheInjectedOneIsNot() throws Exception {
    assertThat(bean.onThis().get()).isSameAs(Thread.currentThread());
    assertThat(bean.onInjectedSelf().get()).isNotSameAs(Thread.currentThread());
  }

  @Test
  void onlyThatCallDrawsAWarning(App app) throws Exception {
    assertThat(app.log())
        .contains("CDIASYNC-210 " + Forgotten.class.getName() + ".where()", "cdi-async-weaver")
        .containsPattern("Forgotten\\.onThis\\(UnwovenIT\\.java:\\d+\\)")
        .doesNotContain("onInjectedSelf")
        .doesNotContainPattern("CDIASYNC-210 \\S*\\.Woven");
  }

  @Test
  void strictModeRefusesIt(Server server) {
    Archive war = Archive.war("unwoven").classes(UnwovenIT.class).setting("strict", "true");

    assertThatThrownBy(() -> server.deploy(war))
        .isInstanceOf(DeploymentRefused.class)
        .hasMessageContaining("Forgotten.onThis(UnwovenIT.java:");
  }
}
