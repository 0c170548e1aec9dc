package io.github.cdiasync.quarkus.missing;
import static org.assertj.core.api.Assertions.assertThat;
import java.lang.annotation.RetentionPolicy;
import jakarta.enterprise.context.ApplicationScoped;
import org.junit.jupiter.api.Test;
import java.lang.annotation.Retention;
import io.github.cdiasync.Async;
import static org.assertj.core.api.Assertions.fail;
import org.junit.jupiter.api.extension.RegisterExtension;
import io.quarkus.test.QuarkusUnitTest;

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
