package io.github.cdiasync.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.github.cdiasync.Async;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.enterprise.context.ApplicationScoped;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Quarkus makes a bean of a class that reflection cannot read. */
class MissingDependencyTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withEmptyApplication()
          .overrideConfigKey(
              "quarkus.class-loading.removed-artifacts",
              "io.micrometer:micrometer-core,io.github.cdiasync:cdi-async-micrometer")
          .assertException(
              failure ->
                  assertThat(failure)
                      .hasStackTraceContaining(
                          "Metered: it has asynchronous methods, and cannot be read"));

  @ApplicationScoped
  static class Metered {
    MeterRegistry optional;

    @Async
    void send() {}
  }

  @Test
  void buildFailsRatherThanLeaveTheMethodSynchronous() {
    fail("The application was built");
  }
}
