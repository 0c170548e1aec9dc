package io.github.cdiasync.it.control.apart;

import static io.github.cdiasync.it.control.Waiting.resultOf;
import static io.github.cdiasync.it.harness.Platform.GLASSFISH;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static io.github.cdiasync.it.harness.Platform.WILDFLY;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.control.Waiting;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

@OnServer
class BrokenSlf4jIT {
  @ApplicationScoped
  static class Calls {
    @Async
    CompletableFuture<Throwable> touchMdc() {
      return completedFuture(catchThrowable(() -> MDC.get("id")));
    }
  }

  /** OpenWebBeans refuses a file that it cannot read, so it gets one with the wrong name. */
  private static byte[] damagedClass() throws IOException {
    if (!Platform.current().isOpenWebBeans()) {
      return new byte[0];
    }
    try (InputStream in = BrokenSlf4jIT.class.getResourceAsStream("BrokenSlf4jIT.class")) {
      return in.readAllBytes();
    }
  }

  @Test
  @SkipOn(
      value = {WILDFLY, QUARKUS},
      because = "its own SLF4J comes before the WAR's")
  @SkipOn(value = GLASSFISH, because = "it cannot deploy a WAR with a damaged class")
  void callWorksWhereSlf4jFailsToLoad(Server server) throws Exception {
    // A damaged class hides the one in the jar.
    Archive war =
        Archive.war("slf4j")
            .classes(BrokenSlf4jIT.class, Waiting.class)
            .libraries("slf4j-api", "slf4j-jdk14")
            .file("WEB-INF/classes/org/slf4j/MDC.class", damagedClass());
    server
        .deploy(war)
        .run(
            Calls.class,
            calls -> assertThat(resultOf(calls.touchMdc())).isInstanceOf(LinkageError.class));
  }
}
