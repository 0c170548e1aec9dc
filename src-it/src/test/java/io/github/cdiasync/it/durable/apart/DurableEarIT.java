package io.github.cdiasync.it.durable.apart;

import static io.github.cdiasync.it.harness.Feature.BROKER;
import static io.github.cdiasync.it.harness.Feature.EARS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import org.junit.jupiter.api.Test;

/** A server starts an EAR module by module, and the consumers must start all the same. */
@OnServer
@Needs({BROKER, EARS})
class DurableEarIT {
  @Test
  void callsOfEachWarRun(Server server) throws Exception {
    App ear =
        server.deploy(
            ear("wars", war("front").classes(Front.class), war("back").classes(Back.class)));

    Front.callIn(ear.module("front"));
    Back.callIn(ear.module("back"));

    Await.until("both calls", () -> Journal.lines().size() >= 2);
    assertThat(Journal.lines()).containsExactlyInAnyOrder("front", "back");
  }

  @Test
  void callsOfALibraryRun(Server server) throws Exception {
    App ear =
        server.deploy(
            ear("library", war("front")).library(Archive.jar("shared").classes(InLibrary.class)));

    boolean ran = ear.module("front").call(InLibrary.class, InLibrary::callAndWait);

    assertThat(ran).as("the call ran").isTrue();
  }

  private static Archive ear(String name, Archive... wars) {
    return Archive.ear(name, wars).cdiAsync().libraries("cdi-async-durable", "cdi-async-jms");
  }

  private static Archive war(String name) {
    return Archive.warWithoutCdiAsync(name).classes(DurableEarIT.class);
  }
}
