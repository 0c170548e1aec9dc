package io.github.cdiasync.it.sessions;

import static io.github.cdiasync.it.harness.Feature.EJB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.sessions.wrong.Attributed;
import io.github.cdiasync.it.sessions.wrong.Twin;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@OnServer
@Needs(EJB)
class RefusedShapesIT {
  private static final String DESCRIPTOR =
      """
      <enterprise-beans>
        <session>
          <ejb-name>Attributed</ejb-name>
          <async-method><method-name>asynchronousInXml</method-name></async-method>
        </session>
        <session>
          <ejb-name>One</ejb-name><local-bean/><ejb-class>%1$s</ejb-class><session-type>Stateless</session-type>
        </session>
        <session>
          <ejb-name>Two</ejb-name><local-bean/><ejb-class>%1$s</ejb-class><session-type>Stateless</session-type>
        </session>
      </enterprise-beans>
      <assembly-descriptor>
        <security-role><role-name>staff</role-name></security-role>
        <method-permission>
          <role-name>staff</role-name>
          <method><ejb-name>Attributed</ejb-name><method-name>roleInXml</method-name></method>
        </method-permission>
        <container-transaction>
          <method><ejb-name>Attributed</ejb-name><method-name> mandatoryInXml </method-name></method>
          <trans-attribute>Mandatory</trans-attribute>
        </container-transaction>
        <container-transaction>
          <method>
            <ejb-name>Attributed</ejb-name>
            <method-name>overloaded</method-name>
            <method-params><method-param>java.lang.String[]</method-param></method-params>
          </method>
          <trans-attribute>RequiresNew</trans-attribute>
        </container-transaction>
        <container-transaction>
          <method><ejb-name>Attributed</ejb-name><method-name>requiresNew</method-name></method>
          <trans-attribute>Required</trans-attribute><!-- WildFly follows the annotation. -->
        </container-transaction>
      </assembly-descriptor>
      """
          .formatted(Twin.class.getName());

  @ParameterizedTest
  @EnumSource
  void oneReportNamesEachWithItsFix(Layout layout, Server server) {
    Archive archive = layout.pack("refused-" + layout, Attributed.class, DESCRIPTOR, "1s");

    String report =
        catchThrowableOfType(DeploymentRefused.class, () -> server.deploy(archive)).getMessage();

    // The fix follows a bar.
    for (String expected :
        List.of(
            "requiresNew.*is REQUIRES_NEW.*after a rollback|REQUIRED",
            "notSupported.*is NOT_SUPPORTED|SUPPORTS",
            "OwnTransactions.send.*manages its own transactions",
            "mandatory\\(.*is MANDATORY",
            "Basket.send.*is @Stateful",
            "Impersonator.send.*has @RunAs",
            "both.*for ever",
            "AllAsynchronous.send.*for ever",
            "retriedByNobody|Replace jakarta.ejb.Asynchronous",
            "Locked.send.*write lock|@Lock\\(READ\\)",
            "scheduledWithARole.*needs a role",
            "notPublic.*no local view",
            "greet.*is a default method|Override",
            "Twin.send.*several EJBs",
            "mandatoryInXml.*is MANDATORY",
            "overloaded\\(String.*is REQUIRES_NEW",
            "asynchronousInXml.*for ever",
            "roleInXml.*needs a role")) {
      assertThat(report).containsPattern("CDIASYNC-111.*" + expected.replace("|", ".*\\s+Fix: .*"));
    }
    boolean remote = !Platform.current().id().contains("micro");
    assertThat(report.contains("FarBean.send(): it is in the remote view Far")).isEqualTo(remote);
    boolean wildFly = Platform.current() == Platform.WILDFLY;
    for (String method :
        List.of("deniedOnWildFly", "Patient.blocks()", "Patient.blocksWithNoTransaction()")) {
      assertThat(report.contains(method)).as(method).isEqualTo(wildFly);
    }
    assertThat(report)
        .contains("found " + (18 + (wildFly ? 3 : 0) + (remote ? 1 : 0)) + " errors")
        .doesNotContain("overloaded(int");
  }
}
