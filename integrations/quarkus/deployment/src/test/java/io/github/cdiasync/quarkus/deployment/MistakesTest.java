package io.github.cdiasync.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.github.cdiasync.Async;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.annotation.Priority;
import jakarta.decorator.Decorator;
import jakarta.decorator.Delegate;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.io.InputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MistakesTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withApplicationRoot(jar -> jar.addClass(Trace.class))
          .overrideConfigKey("cdi-async.executor.mail.max-thread", "4")
          .overrideConfigKey("cdi-async.shutdown-timeout", "soon")
          .assertException(
              failure ->
                  assertThat(failure)
                      .hasStackTraceContaining("AsyncProcessor.check")
                      .hasMessageContainingAll(
                          "CDIASYNC-101",
                          "Wrong.count()",
                          "(MistakesTest.java:",
                          "there is no executor named 'mial'",
                          "the placeholder '${nowhere}' has no value",
                          "never fires",
                          "CDIASYNC-119",
                          "cdi-async.shutdown-timeout",
                          "cdi-async.executor.mail.max-thread",
                          "CDIASYNC-217",
                          "CDIASYNC-218"));

  interface Sender {
    void send();

    void sendAll();
  }

  @ApplicationScoped
  static class Wrong implements Sender {
    @Async
    int count() {
      return 0;
    }

    @Async("mial")
    @Override
    public void send() {}

    @Override
    public void sendAll() {}

    @Async(timeout = "${nowhere}")
    void slow() {}

    @Async.Schedule(cron = "0 0 30 2 *")
    void never() {}

    @Async.Durable
    void stored(InputStream content) {}

    @Async
    void hear(@Observes Object anything) {}
  }

  @Decorator
  @Priority(1)
  abstract static class Batching implements Sender {
    @Inject @Delegate Sender delegate;

    @Override
    public void sendAll() {
      delegate.send();
    }
  }

  @Test
  void buildFailsWithEveryMistake() {
    fail("The application was built");
  }
}
