package io.github.cdiasync.junit;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

/** A test has no EJB container, so a session bean runs as a plain one. */
@EnableAutoWeld
@AsyncTest
class SessionBeanTest {
  @Stateless
  @Dependent
  public static class Reminders {
    @Async(delay = "1h")
    public CompletableFuture<String> remind() {
      return CompletableFuture.completedFuture("reminded");
    }
  }

  @Inject Reminders reminders;

  @Test
  void itsOptionsApply(AsyncTestControl async) {
    CompletableFuture<String> call = reminders.remind();
    assertThat(call).isNotDone();

    async.advanceTime(Duration.ofHours(1));
    async.awaitIdle();

    assertThat(call).isCompletedWithValue("reminded");
  }
}
