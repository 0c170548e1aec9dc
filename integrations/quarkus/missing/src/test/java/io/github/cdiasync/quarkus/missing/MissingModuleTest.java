package io.github.cdiasync.quarkus.missing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.github.cdiasync.Async;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.enterprise.context.ApplicationScoped;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MissingModuleTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withEmptyApplication()
          .assertException(
              failure ->
                  assertThat(failure)
                      .hasMessageContainingAll(
                          "io.github.cdiasync:cdi-async-quarkus",
                          "$Direct has asynchronous methods",
                          "$Composed has",
                          "$Implementing has",
                          "$Scheduled has")
                      .hasMessageNotContaining("$Plain"));

  @ApplicationScoped
  static class Direct {
    @Async
    void send() {}
  }

  @Async
  @Retention(RetentionPolicy.RUNTIME)
  @interface InTheBackground {}

  @InTheBackground
  @ApplicationScoped
  static class Composed {}

  interface Sender {
    @Async
    void send();
  }

  @ApplicationScoped
  static class Implementing implements Sender {
    @Override
    public void send() {}
  }

  @ApplicationScoped
  static class Scheduled {
    @Async.Schedule(every = "1h")
    void tidy() {}
  }

  @ApplicationScoped
  static class Plain {}

  @Test
  void buildFailsAndNamesTheModule() {
    fail("The application was built");
  }
}
