package io.github.cdiasync.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.quarkus.test.QuarkusUnitTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FixedSettingsTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withEmptyApplication()
          .overrideRuntimeConfigKey("cdi-async.ejb-asynchronous", "false")
          .assertException(
              failure ->
                  assertThat(failure)
                      .hasStackTraceContaining(
                          "starts with cdi-async.annotations=[], cdi-async.ejb-asynchronous=false"));

  @Test
  void startFailsIfOtherMethodsWouldBeAsynchronous() {
    fail("The application started");
  }
}
