package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.extension.internal.bootstrap.Deployment;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import io.github.cdiasync.internal.interceptor.AsyncInterceptor;
import org.jboss.weld.bootstrap.spi.BeanDiscoveryMode;
import org.jboss.weld.environment.se.Weld;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** In a shaded jar the container scans the library's classes along with the application's. */
class MissingExtensionTest {
  @RegisterExtension final App app = new App();

  /** One class of each package that has a class with a bean-defining annotation. */
  private static final Class<?>[] SCANNED = {
    AsyncInterceptor.class, RollbackRules.class, Deployment.class
  };

  @Test
  void lostServiceFileIsNamed() {
    Weld weld =
        new Weld("no service file")
            .disableDiscovery()
            .skipShutdownHook()
            .setBeanDiscoveryMode(BeanDiscoveryMode.ANNOTATED)
            .addPackages(false, SCANNED)
            .addBeanClass(Work.class);

    assertThatThrownBy(() -> weld.initialize().close())
        .hasMessageContainingAll(
            "META-INF/services/jakarta.enterprise.inject.spi.Extension",
            "ServicesResourceTransformer");
  }

  @Test
  void withTheExtensionTheSameClassesWork() {
    app.customise(weld -> weld.addPackages(false, SCANNED)).start(Work.class);

    assertThat(Waiting.resultOf(app.get(Work.class).supply(Work::thread))).startsWith("cdi-async");
  }
}
