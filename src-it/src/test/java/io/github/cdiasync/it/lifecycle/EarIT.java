package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Feature.EARS;
import static io.github.cdiasync.it.harness.Platform.WILDFLY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.packaging.InLibrary;
import org.junit.jupiter.api.Test;

/** An EAR's modules start and stop one by one, and each has names of its own. */
@OnServer
@Needs(EARS)
class EarIT {
  @Test
  void mistypedNameInAWarFailsTheDeployment(Server server) {
    assertTypoIsRefused(
        server,
        Archive.ear("typo-in-war", war("front", Typo.class))
            .cdiAsync()
            .library(Archive.jar("shared").classes(InLibrary.class)));
  }

  @Test
  void mistypedNameInAnEjbModuleFailsTheDeployment(Server server) {
    assertTypoIsRefused(
        server,
        Archive.ear("typo-in-ejb", Archive.jar("back").classes(Ledger.class, Typo.class))
            .cdiAsync());
  }

  @Test
  void mistypedNameInALibraryFailsTheDeployment(Server server) {
    assertTypoIsRefused(
        server,
        Archive.ear("typo-in-lib", war("front"))
            .cdiAsync()
            .library(Archive.jar("shared").classes(Typo.class)));
  }

  @Test
  void mistypedComponentNameFailsTheDeploymentOrOnWildFlyTheCall(Server server) throws Exception {
    Archive ear = Archive.ear("component", war("front", ModuleTypo.class)).cdiAsync();

    if (Platform.current().isLikeGlassFish()) {
      assertThatThrownBy(() -> server.deploy(ear))
          .isInstanceOf(DeploymentRefused.class)
          .hasMessageContainingAll("CDIASYNC-104", "java:comp/env/concurrent/mial");
    } else {
      ModuleTypo.assertCallIsRefusedIn(server.deploy(ear).module("front"));
    }
  }

  @Test
  void warThatStartsLastFindsItsOwnExecutor(Server server) throws Exception {
    App ear =
        server.deploy(inOrder("own", war("first"), war("second", Definer.class, Borrower.class)));

    assertThat(Borrower.threadIn(ear.module("second"))).contains("concurrent/lent");
  }

  @Test
  void executorsOfTheLastWarComeBeforeTheServers(Server server) throws Exception {
    Archive second =
        war("second", Namesakes.class)
            .text(
                "WEB-INF/web.xml",
                """
                <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
                  <managed-executor><name>java:app/concurrent/reports</name></managed-executor>
                </web-app>
                """);
    App ear = server.deploy(inOrder("namesakes", war("first"), second));

    assertThat(Namesakes.threadsIn(ear.module("second")))
        .contains("java:app/concurrent/mail", "java:app/concurrent/reports");
  }

  @Test
  void mistypedNameInTheLastWarFailsTheDeployment(Server server) {
    assertTypoIsRefused(
        server, inOrder("typo-last", war("first"), war("second", Definer.class, Typo.class)));
  }

  @Test
  void executorOfAnEarlierWarIsFound(Server server) throws Exception {
    App ear =
        server.deploy(
            inOrder("earlier", war("first", Definer.class), war("second", Borrower.class)));

    assertThat(Borrower.threadIn(ear.module("second"))).contains("concurrent/lent");
  }

  @Test
  void executorOfALaterWarIsFoundOrOnPayaraFailsTheDeployment(Server server) throws Exception {
    Archive ear = inOrder("later", war("first", Borrower.class), war("second", Definer.class));

    if (Platform.current() == WILDFLY) {
      assertThat(Borrower.threadIn(server.deploy(ear).module("first"))).contains("concurrent/lent");
    } else {
      assertThatThrownBy(() -> server.deploy(ear))
          .isInstanceOf(DeploymentRefused.class)
          .hasMessageContainingAll("CDIASYNC-104", "Borrower.thread(", "'lent'");
    }
  }

  @Test
  void callCanFireAnEventToAnExtensionDuringTheDrain(Server server) throws Exception {
    App ear =
        server.deploy(
            Archive.ear("herald-ear", Herald.addTo(war("front")))
                .cdiAsync()
                .library(Archive.jar("settings").setting("shutdown-timeout", "10s")));

    Herald.assertIsHeardWhileUndeploying(ear, ear.module("front"));
  }

  @Test
  void transactionsWorkInAWarThatLacksTheLibrary(Server server) throws Exception {
    App ear =
        server.deploy(
            Archive.ear(
                "partial",
                war("with", Bystander.class).cdiAsync(),
                war("without", Bystander.class)));

    assertThat(Bystander.answerIn(ear.module("with"))).isEqualTo("undisturbed");
    assertThat(Bystander.answerIn(ear.module("without"))).isEqualTo("undisturbed");
  }

  @Test
  void callsInFlightFinishBeforeBeansAreDestroyed(Server server) throws Exception {
    App ear =
        server.deploy(
            Archive.ear(
                    "drain-ear",
                    war("front", EarIT.class, Backlog.class),
                    war("other", Borrower.class, Definer.class))
                .cdiAsync()
                .library(
                    Archive.jar("shared")
                        .classes(InLibrary.class)
                        .setting("executor.pool.max-threads", "1")
                        .setting("shutdown-timeout", "20s")));
    assertThat((int) ear.module("front").call(Backlog.class, backlog -> backlog.fill(12, true)))
        .isEqualTo(80);

    ear.undeploy();

    Backlog.assertEachEndedOnce(12, executor -> false);
    assertThat(Journal.lines()).last().isEqualTo("destroyed");
  }

  @Test
  void scheduleThatTwoWarsSeeRunsOnce(Server server) throws Exception {
    server.deploy(
        Archive.ear("shared-schedule", war("first", Bystander.class), war("second", Definer.class))
            .cdiAsync()
            .library(Archive.jar("shared").classes(SharedSchedule.class)));

    assertThat(server.log().lines())
        .filteredOn(line -> line.matches(".*SharedSchedule.run.* runs every .*"))
        .hasSize(1);
  }

  private static Archive war(String name, Class<?>... beans) {
    return Archive.warWithoutCdiAsync(name).classes(beans);
  }

  /** The WARs must be named "first" and "second". */
  private static Archive inOrder(String name, Archive first, Archive second) {
    return Archive.ear(name, first, second)
        .cdiAsync()
        .text(
            "META-INF/application.xml",
            """
            <application xmlns="https://jakarta.ee/xml/ns/jakartaee" version="10">
              <initialize-in-order>true</initialize-in-order>
              <module><web><web-uri>first.war</web-uri><context-root>first</context-root></web></module>
              <module><web><web-uri>second.war</web-uri><context-root>second</context-root></web></module>
            </application>
            """);
  }

  private static void assertTypoIsRefused(Server server, Archive ear) {
    assertThatThrownBy(() -> server.deploy(ear))
        .isInstanceOf(DeploymentRefused.class)
        .hasMessageContainingAll("CDIASYNC-104", "Typo.send(", "Typo.sendByJndiName(");
  }
}
