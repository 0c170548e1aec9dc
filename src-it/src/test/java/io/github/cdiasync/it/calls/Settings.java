package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Feature.SERVER;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Assembly;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;

/** The settings of this package's WAR. */
class Settings implements Assembly {
  @Override
  public void complete(Archive war) {
    war.resource(
            "META-INF/services/jakarta.enterprise.inject.spi.Extension", Annotator.class.getName())
        .setting("executor.single.max-threads", "1")
        .setting("executor.tiny.max-threads", "1")
        .setting("executor.tiny.queue-size", "1");
    if (!Platform.current().has(SERVER)) {
      // What the scripts in server-config give a server.
      war.setting("executor.mail.max-threads", "4")
          .setting("executor.mail.queue-size", "10000")
          .setting("executor.reports.max-threads", "1")
          .setting("executor.reports.queue-size", "100");
    } else {
      String folder =
          Platform.current().isLikeGlassFish()
              ? "concurrent/"
              : "java:jboss/ee/concurrency/executor/";
      war.setting("executor.alias.jndi", folder + "mail")
          .setting(
              "method." + ServerExecutorsIT.Calls.class.getName() + ".byJndiName.executor",
              folder + "reports")
          .text("WEB-INF/ejb-jar.xml", EjbIT.EJB_JAR_XML)
          .text("WEB-INF/web.xml", WEB_XML.formatted(Server.ROLE, folder + "mail"));
    }
  }

  private static final String WEB_XML =
      """
      <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
        <login-config><auth-method>BASIC</auth-method><realm-name>file</realm-name></login-config>
        <security-role><role-name>%s</role-name></security-role>
        <resource-env-ref>
          <resource-env-ref-name>java:app/env/postOffice</resource-env-ref-name>
          <resource-env-ref-type>jakarta.enterprise.concurrent.ManagedExecutorService</resource-env-ref-type>
          <lookup-name>%s</lookup-name>
        </resource-env-ref>
        <env-entry>
          <env-entry-name>greeting</env-entry-name>
          <env-entry-type>java.lang.String</env-entry-type>
          <env-entry-value>hello</env-entry-value>
        </env-entry>
      </web-app>
      """;
}
