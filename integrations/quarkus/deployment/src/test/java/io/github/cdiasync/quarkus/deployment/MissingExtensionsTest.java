package io.github.cdiasync.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The application has both modules for monitoring, but no Micrometer and no OpenTelemetry bean. */
class MissingExtensionsTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withApplicationRoot(jar -> jar.addClass(Trace.class))
          .overrideConfigKey(
              "quarkus.class-loading.removed-artifacts", "io.micrometer:micrometer-core");

  @Inject Mailer mailer;
  @Inject Trace trace;

  @ApplicationScoped
  static class Mailer {
    @Inject Trace trace;

    @Async
    void send() {
      trace.add("sent");
    }
  }

  @Test
  void callsRunAnyway() throws Exception {
    mailer.send();

    assertThat(trace.next()).isEqualTo("sent");
  }
}
