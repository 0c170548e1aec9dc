package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.harness.Feature.CONFIG;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.WILDFLY;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Assembly;
import io.github.cdiasync.it.harness.Platform;
import jakarta.enterprise.inject.spi.Extension;

/** The settings, files and libraries of this package's WAR. */
public class Packaging implements Assembly {
  @Override
  public void complete(Archive war) {
    war.setting("executor.single.max-threads", "1")
        .setting("executor.pair.max-threads", "2")
        .setting("executor.tiny.max-threads", "1")
        .setting("executor.tiny.queue-size", "1")
        .setting("executor.patient.max-threads", "1")
        .setting("executor.patient.queue-size", "1")
        .setting("executor.patient.when-full", "wait")
        .setting("executor.batch.queue-size", "100")
        .setting("executor.batch.when-full", "wait")
        .setting("executor.configured.max-threads", "9")
        .setting("method." + SettingsIT.Calls.class.getName() + ".overridden.after-commit", "TRUE")
        .resource(
            "META-INF/microprofile-config.properties",
            """
            cdi-async.executor.configured.max-threads=1
            cdi-async.executor.configured.queue-size=2
            pool.for.reports=configured
            """)
        .resource("META-INF/services/" + Extension.class.getName(), Clock.class.getName());
    if (Platform.current() != WILDFLY) {
      war.libraries("slf4j-api", "slf4j-jdk14");
    }
    if (!Platform.current().has(CONFIG)) {
      war.libraries("smallrye-config*", "microprofile-config-api", "asm");
    }
    if (!Platform.current().has(CONFIG) || !Platform.current().has(SERVER)) {
      war.libraries(
          "smallrye-fault-tolerance*", "microprofile-fault-tolerance-api", "smallrye-common-*");
    }
    withTransactions(war);
    if (Platform.current().has(SERVER)) {
      war.text("WEB-INF/web.xml", WEB_XML).resource("META-INF/persistence.xml", PERSISTENCE_XML);
    }
  }

  /** Gives other platforms the transaction manager and the database that a server has. */
  public static Archive withTransactions(Archive war) {
    return Platform.current().has(SERVER)
        ? war
        : war.libraries("narayana-jta", "jboss-transaction-spi", "agroal-*", "h2")
            .resource("jbossts-properties.xml", NARAYANA_XML);
  }

  /** No log on disk, and no port for a recovery manager. The JNDI names are for Tomcat. */
  private static final String NARAYANA_XML =
      """
      <properties>
        <entry key="CoreEnvironmentBean.nodeIdentifier">1</entry>
        <entry key="CoreEnvironmentBean.processImplementationClassName">com.arjuna.ats.internal.arjuna.utils.UuidProcessId</entry>
        <entry key="CoordinatorEnvironmentBean.transactionStatusManagerEnable">false</entry>
        <entry key="ObjectStoreEnvironmentBean.objectStoreType">com.arjuna.ats.internal.arjuna.objectstore.VolatileStore</entry>
        <entry key="JTAEnvironmentBean.transactionManagerJNDIContext">java:comp/env/manager</entry>
        <entry key="JTAEnvironmentBean.transactionSynchronizationRegistryJNDIContext">java:comp/env/registry</entry>
      </properties>
      """;

  private static final String WEB_XML =
      """
      <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
        <login-config><auth-method>BASIC</auth-method><realm-name>file</realm-name></login-config>
      </web-app>
      """;

  private static final String PERSISTENCE_XML =
      """
      <persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
        <persistence-unit name="notes"/>
      </persistence>
      """;
}
