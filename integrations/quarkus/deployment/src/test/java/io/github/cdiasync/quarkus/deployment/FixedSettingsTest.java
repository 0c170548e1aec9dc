package io.github.cdiasync.quarkus.deployment;
import static org.assertj.core.api.Assertions.assertThat;
import org.junit.jupiter.api.Test;
import static org.assertj.core.api.Assertions.fail;
import org.junit.jupiter.api.extension.RegisterExtension;
import io.quarkus.test.QuarkusUnitTest;

class FixedSettingsTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withEmptyApplication()
          .overrideRuntimeConfigKey("cdi-async.ejb-asynchronous", "false")
          .assertException(
              failure ->
                  assertThat(failure)
                      .hasStackTraceContaining("starts with cdi-async.annotations=[], cdi-async.ejb-asynchronous=false"));

  @Test
  void startFailsIfOtherMethodsWouldBeAsynchronous() {
    fail("The application started");
  }
}
