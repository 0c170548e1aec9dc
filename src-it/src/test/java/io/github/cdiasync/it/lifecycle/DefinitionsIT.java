package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Executors that a WAR without EJBs defines. Payara binds these only after CDI has started. */
@OnServer
@Needs(SERVER)
class DefinitionsIT {
  @ApplicationScoped
  static class Calls {
    @Async("reports")
    CompletableFuture<String> onNameThatTheServerHasToo() {
      return completedFuture(Thread.currentThread().getName());
    }

    @Async("java:module/concurrent/local")
    CompletableFuture<String> onModuleName() {
      return completedFuture(Thread.currentThread().getName());
    }
  }

  @Test
  void areFoundAndComeBeforeTheServers(Server server) throws Exception {
    App app =
        server.deploy(
            Archive.war("definitions")
                .classes(DefinitionsIT.class)
                .text(
                    "WEB-INF/web.xml",
                    """
        <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
          <managed-executor><name>java:app/concurrent/reports</name></managed-executor>
          <managed-executor><name>java:module/concurrent/local</name></managed-executor>
        </web-app>
        """));

    app.run(
        Calls.class,
        calls -> {
          assertThat(result(calls.onNameThatTheServerHasToo()))
              .contains("java:app/concurrent/reports");
          assertThat(result(calls.onModuleName())).contains("java:module/concurrent/local");
        });
  }
}
