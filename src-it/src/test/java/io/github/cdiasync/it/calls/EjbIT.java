package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.EJB;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Test;

/** Session beans stay their container's business. */
@InContainer
@Needs(EJB)
class EjbIT {
  static final String EJB_JAR_XML =
      """
      <ejb-jar xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0">
        <enterprise-beans>
          <session>
            <ejb-name>DeclaredEjb</ejb-name>
            <local-bean/>
            <ejb-class>io.github.cdiasync.it.calls.DeclaredEjb</ejb-class>
            <session-type>Stateless</session-type>
          </session>
        </enterprise-beans>
      </ejb-jar>
      """;

  private static final String EJB_POOL = "EJB default - \\d+|__ejb-thread-pool\\d+";

  @Inject AnnotatedEjb annotated;
  @Inject DeclaredEjb declared;
  @Inject Witness witness;

  @Test
  void sessionBeanHopsOnceToItsContainersPool() throws Exception {
    assertThat(result(annotated.where())).matches(EJB_POOL);
    assertThat(witness.hops(AnnotatedEjb.class, "where")).isZero();
  }

  @Test
  void soDoesOneThatOnlyTheDescriptorDeclares() throws Exception {
    assertThat(result(declared.where())).matches(EJB_POOL);
    assertThat(witness.hops(DeclaredEjb.class, "where")).isZero();
  }

  @Test
  void sessionBeanCanCallAnAsynchronousMethod() throws Exception {
    assertThat(result(annotated.callAPlainBean())).startsWith(Threads.of("reports"));
  }
}
