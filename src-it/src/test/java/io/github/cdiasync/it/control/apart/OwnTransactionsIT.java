package io.github.cdiasync.it.control.apart;

import static io.github.cdiasync.it.harness.Feature.EJB;
import static io.github.cdiasync.it.harness.Platform.OPENWEBBEANS_SE;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static io.github.cdiasync.it.harness.Platform.TOMCAT_OPENWEBBEANS;
import static io.github.cdiasync.it.harness.Platform.TOMCAT_WELD;
import static io.github.cdiasync.it.harness.Platform.WILDFLY;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.control.NarayanaResources;
import io.github.cdiasync.it.control.Packaging;
import io.github.cdiasync.it.control.Resources;
import io.github.cdiasync.it.control.ServerResources;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The library's interceptors wrap {@code Transactional} methods that never asked for them. */
@OnServer
@SkipOn(value = QUARKUS, because = "each of its applications has the library")
class OwnTransactionsIT {
  @Test
  void beansBehaveAsWithoutTheLibrary(Server server) throws Exception {
    var without = behaviourIn(server, Archive.warWithoutCdiAsync("own-without"));
    var with = behaviourIn(server, Archive.war("own-with"));

    assertThat(with).containsExactlyEntriesOf(without);
    assertThat(with.get("plain, value"))
        .containsExactly("inside result", "committed", "outside result", "returned it");
    if (!Set.of(WILDFLY, OPENWEBBEANS_SE, TOMCAT_WELD, TOMCAT_OPENWEBBEANS)
        .contains(Platform.current())) {
      assertThat(with.get("passivated, unchecked")).containsExactly("rolled back", "threw it");
    }
    if (Platform.current().has(EJB)) {
      assertThat(with.get("ejb, value")).containsExactly("committed", "returned it");
    }
  }

  private static Map<String, List<String>> behaviourIn(Server server, Archive war)
      throws Exception {
    war.classes(OwnTransactionsIT.class, OwnTransactions.class, Resources.class)
        .classes(ServerResources.class, NarayanaResources.class, TransactionalEjb.class);
    App app = server.deploy(Packaging.withTransactions(war));
    try {
      return app.call(OwnTransactions.class, bean -> bean.tryEverything());
    } finally {
      app.undeploy();
    }
  }
}
