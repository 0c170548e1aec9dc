package io.github.cdiasync.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.github.cdiasync.Async;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.build.compatible.spi.BuildCompatibleExtension;
import jakarta.enterprise.inject.build.compatible.spi.Enhancement;
import jakarta.enterprise.inject.build.compatible.spi.MethodConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AddedAnnotationTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withApplicationRoot(
              jar -> jar.addAsServiceProvider(BuildCompatibleExtension.class, Annotator.class))
          .assertException(
              failure ->
                  assertThat(failure)
                      .hasStackTraceContaining("Another extension adds @Async to void send()"));

  @ApplicationScoped
  static class Unmarked {
    void send() {}
  }

  public static class Annotator implements BuildCompatibleExtension {
    @Enhancement(types = Unmarked.class)
    public void annotate(MethodConfig method) {
      if (method.info().name().equals("send")) {
        method.addAnnotation(Async.class);
      }
    }
  }

  @Test
  void buildFailsRatherThanLeaveTheMethodSynchronous() {
    fail("The application was built");
  }
}
