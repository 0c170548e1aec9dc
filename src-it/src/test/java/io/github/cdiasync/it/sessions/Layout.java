package io.github.cdiasync.it.sessions;

import static org.assertj.core.api.Assumptions.assumeThat;

import io.github.cdiasync.it.control.Clock;
import io.github.cdiasync.it.control.Resources;
import io.github.cdiasync.it.control.ServerResources;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.sessions.beans.Orders;
import io.github.cdiasync.it.sessions.beans.Traces;
import jakarta.enterprise.inject.spi.Extension;
import java.util.function.Supplier;

/** The two ways to package session beans. The tests are in the WAR either way. */
enum Layout {
  WAR,
  EAR;

  private static final String DESCRIPTOR =
      """
      <enterprise-beans>
        <session>
          <ejb-name>Described</ejb-name>
          <local-bean/>
          <ejb-class>io.github.cdiasync.it.sessions.beans.Described</ejb-class>
          <session-type>Singleton</session-type>
          <concurrent-method>
            <method>
              <method-name>run</method-name>
              <method-params><method-param>java.util.concurrent.Callable</method-param></method-params>
            </method>
            <lock>Read</lock>
          </concurrent-method>
        </session>
      </enterprise-beans>
      <interceptors>
        <interceptor><interceptor-class>%1$s</interceptor-class></interceptor>
      </interceptors>
      <assembly-descriptor>
        <interceptor-binding>
          <ejb-name>*</ejb-name>
          <interceptor-class>%1$s</interceptor-class>
        </interceptor-binding>
      </assembly-descriptor>
      """
          .formatted(Traces.ByDefault.class.getName());

  static class InWar implements Supplier<Archive> {
    @Override
    public Archive get() {
      return WAR.working("sessions-war", "1m");
    }
  }

  static class InEar implements Supplier<Archive> {
    @Override
    public Archive get() {
      return EAR.working("sessions-ear", "1m");
    }
  }

  Archive working(String name, String shutdownTimeout) {
    return pack(name, Orders.class, DESCRIPTOR, shutdownTimeout);
  }

  /** Packs the package of one bean with the elements of its {@code ejb-jar.xml}. */
  Archive pack(String name, Class<?> bean, String elements, String shutdownTimeout) {
    assumeThat(this == WAR || !Platform.current().id().contains("micro"))
        .as("Payara Micro deploys no EAR")
        .isTrue();
    String descriptor =
        "<ejb-jar xmlns='https://jakarta.ee/xml/ns/jakartaee' version='4.0'>"
            + elements
            + "</ejb-jar>";
    Archive common =
        Archive.jar("common")
            .classes(Clock.class)
            .resource("META-INF/services/" + Extension.class.getName(), Clock.class.getName())
            .setting("executor.pool.max-threads", "200")
            .setting("executor.tiny.max-threads", "1")
            .setting("executor.tiny.queue-size", "0")
            .setting("shutdown-timeout", shutdownTimeout);
    Archive war =
        Archive.warWithoutCdiAsync(name)
            .text(
                "WEB-INF/web.xml",
                """
                <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
                  <login-config><auth-method>BASIC</auth-method><realm-name>file</realm-name></login-config>
                </web-app>
                """);
    if (bean == Orders.class) {
      war.classes(
          SessionBeanCases.class,
          InWarIT.class,
          InEarIT.class,
          Drain.class,
          ServerResources.class,
          Resources.class);
    } else {
      common.setting("executor.waits.max-threads", "1").setting("executor.waits.when-full", "wait");
    }
    try {
      return this == WAR
          ? war.packageOf(bean).text("WEB-INF/ejb-jar.xml", descriptor).library(common).cdiAsync()
          : Archive.ear(
                  name,
                  war,
                  Archive.jar("back").packageOf(bean).text("META-INF/ejb-jar.xml", descriptor))
              .library(common)
              .cdiAsync();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
