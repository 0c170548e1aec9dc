package io.github.cdiasync.it.packaging;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.EARS;
import static io.github.cdiasync.it.harness.Platform.HELIDON;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Two WARs that each define an executor of the same name. */
@OnServer
class PackagingIT {
  @Test
  @SkipOn(value = HELIDON, because = "each application has a process of its own")
  void applicationsSideBySideKeepToThemselves(Server server) throws Exception {
    App shop =
        server.deploy(Archive.war("shop").classes(PackagingIT.class, WebModule.class, Shop.class));
    App warehouse =
        server.deploy(
            Archive.war("warehouse").classes(PackagingIT.class, WebModule.class, Warehouse.class));

    assertOneHopToItsOwnExecutor(shop, "shop");
    assertOneHopToItsOwnExecutor(warehouse, "warehouse");
    assertThat(Journal.lines())
        .containsExactly("shop observed shop", "warehouse observed warehouse");

    shop.undeploy();
    String executor = warehouse.call(WebModule.class, bean -> result(bean.executor()));
    assertThat(executor).isEqualTo("warehouse");
  }

  @Test
  @Needs(EARS)
  void warsOfAnEarShareTheJarsButNotTheirExecutors(Server server) throws Exception {
    App ear =
        server.deploy(
            Archive.ear("company", module("shop", Shop.class), module("warehouse", Warehouse.class))
                .cdiAsync()
                .library(
                    Archive.jar("shared")
                        .classes(InLibrary.class)
                        .setting("executor.pool.max-threads", "1")));

    for (String name : List.of("shop", "warehouse")) {
      App module = ear.module(name);
      assertOneHopToItsOwnExecutor(module, name);
      InWar.assertCallsStayIn(module, name);
    }
    // Whether an event also reaches the other WAR's observers is the server's choice.
    assertThat(Journal.lines())
        .doesNotHaveDuplicates()
        .contains("shop observed shop", "warehouse observed warehouse");
  }

  private static Archive module(String name, Class<? extends WebModule> bean) {
    return Archive.warWithoutCdiAsync(name)
        .classes(PackagingIT.class, WebModule.class, InWar.class, bean);
  }

  private static void assertOneHopToItsOwnExecutor(App app, String name) throws Exception {
    app.run(
        WebModule.class,
        bean -> {
          assertThat(result(bean.executor())).isEqualTo(name);
          assertThat(bean.hopsOnceIdle()).isOne();
          bean.fail(name);
          bean.hopsOnceIdle();
        });
  }
}
