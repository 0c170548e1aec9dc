package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.extension.support.App;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.annotation.security.RunAs;
import jakarta.ejb.AccessTimeout;
import jakarta.ejb.ApplicationException;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.Lock;
import jakarta.ejb.Remove;
import jakarta.ejb.Schedule;
import jakarta.ejb.Startup;
import jakarta.ejb.Stateless;
import jakarta.ejb.Timeout;
import jakarta.ejb.TransactionAttribute;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.transaction.Transactional;
import jakarta.transaction.Transactional.TxType;
import jakarta.ws.rs.POST;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Annotations that only an EJB container acts on draw a warning on a plain bean. */
class FormerEjbTest {
  private static final String HEADING = "CDIASYNC-216 " + FormerEjbTest.class.getName();

  @RegisterExtension final App app = new App();

  /** The first line of each warning, after the name of this test. */
  private List<String> warningsFor(Class<?>... beans) {
    app.set("strict", "true").start(beans);
    return String.join("\n", app.logs.warnings())
        .lines()
        .map(String::strip)
        .filter(line -> line.startsWith(HEADING))
        .map(line -> line.substring(HEADING.length() + 1))
        .toList();
  }

  static class Base {
    @DenyAll
    public void inherited() {}

    @Remove
    public void overridden() {}
  }

  @ApplicationScoped
  @Startup
  @DependsOn("other")
  @RunAs("staff")
  static class Ported extends Base {
    @Asynchronous
    @RolesAllowed("staff")
    public void guarded() {}

    @javax.annotation.security.RolesAllowed("staff")
    public void older() {}

    @Lock
    @AccessTimeout(1)
    public void locked() {}

    @Schedule(hour = "1")
    @Schedule(hour = "2")
    void twice() {}

    @Schedule
    private void nightly() {}

    @Timeout
    void expired() {}

    @TransactionAttribute
    public void synchronous() {}

    @Override
    public void overridden() {}
  }

  @Test
  void eachAnnotationIsNamedWhereItIsWritten() {
    assertThat(warningsFor(Ported.class))
        .map(line -> line.replaceFirst(" has no effect.*", ""))
        .containsExactlyInAnyOrder(
            "Ported: @Startup",
            "Ported: @DependsOn",
            "Ported: @RunAs",
            "Ported.guarded(): @RolesAllowed",
            "Ported.older(): @RolesAllowed",
            "Ported.inherited(): @DenyAll",
            "Ported.locked(): @Lock",
            "Ported.locked(): @AccessTimeout",
            "Ported.twice(): @Schedules",
            "Ported.nightly(): @Schedule",
            "Ported.expired(): @Timeout",
            "Ported.synchronous(): @TransactionAttribute");
  }

  @ApplicationException(rollback = true)
  static class Declined extends Exception {
    private static final long serialVersionUID = 1L;
  }

  static class Expired extends Declined {
    private static final long serialVersionUID = 1L;
  }

  @ApplicationException(rollback = true, inherited = false)
  static class Alone extends Exception {
    private static final long serialVersionUID = 1L;
  }

  static class NotInherited extends Alone {
    private static final long serialVersionUID = 1L;
  }

  @ApplicationException
  static class Harmless extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  @ApplicationScoped
  @Transactional
  static class Payments {
    @Asynchronous
    public void commits() throws Declined {}

    public void subclass() throws Expired {}

    public void rollsBack() throws Harmless {}

    @Transactional(rollbackOn = Declined.class, dontRollbackOn = Harmless.class)
    public void corrected() throws Expired, Harmless {}

    public void likeAnEjb() throws NotInherited, IOException {}

    @Transactional(TxType.NOT_SUPPORTED)
    public void noTransaction() throws Declined {}

    void callsAHelper() throws Exception {
      helper();
    }

    private void helper() throws Declined {}
  }

  @Test
  void applicationExceptionIsNamedWhereTheTransactionWouldEndDifferently() {
    assertThat(warningsFor(Payments.class))
        .map(line -> line.substring(0, line.indexOf(':')))
        .containsExactly("Payments.commits()", "Payments.rollsBack()", "Payments.subclass()");
    assertThat(app.logs.warnings().get(0))
        .contains("rollbackOn = Declined.class", "dontRollbackOn = Harmless.class");
  }

  @ApplicationScoped
  @PermitAll
  @ConcurrencyManagement(ConcurrencyManagementType.BEAN)
  static class NothingLost {
    @Asynchronous
    public void send() {}
  }

  @Stateless
  @RolesAllowed("staff")
  static class StillAnEjb {
    @Asynchronous
    public void send() {}
  }

  @ApplicationScoped
  @RolesAllowed("staff")
  static class NotAsynchronous {}

  @Test
  void otherBeansAreNotBlamed() {
    assertThat(warningsFor(NothingLost.class, StillAnEjb.class, NotAsynchronous.class)).isEmpty();
  }

  public static class OwnSecurity implements Extension {
    void on(@Observes BeforeBeanDiscovery discovery) {
      discovery.addInterceptorBinding(DenyAll.class);
    }
  }

  @ApplicationScoped
  static class Guarded {
    @Asynchronous
    @DenyAll
    public void send() {}
  }

  @Test
  void annotationThatAnExtensionMadeAnInterceptorBindingIsNotBlamed() {
    app.customise(weld -> weld.addExtension(new OwnSecurity()));

    assertThat(warningsFor(Guarded.class)).isEmpty();
  }

  @RolesAllowed("staff")
  static class Secured {}

  @ApplicationScoped
  static class BelowSecured extends Secured {
    @Asynchronous
    public void send() {}
  }

  @Test
  void annotationOfASuperclassIsNamed() {
    assertThat(warningsFor(BelowSecured.class))
        .singleElement()
        .asString()
        .startsWith("BelowSecured: @RolesAllowed has no effect");
  }

  @ApplicationScoped
  static class Resource {
    @POST
    @RolesAllowed("staff")
    @Lock
    @Asynchronous
    public void send() {}
  }

  @Test
  void rolesOfARestResourceAreLeftToRest() {
    assertThat(warningsFor(Resource.class))
        .singleElement()
        .asString()
        .startsWith("Resource.send(): @Lock has no effect");
  }
}
