package io.github.cdiasync.health.internal;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.AsyncExtension;
import io.github.cdiasync.extension.internal.spi.Setup;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.Extension;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponse.Status;
import org.eclipse.microprofile.health.Liveness;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.Test;

class StallHealthTest {
  @ApplicationScoped
  static class Jobs {
    @Async
    CompletableFuture<Void> stubborn(CountDownLatch started, Semaphore end) {
      started.countDown();
      end.acquireUninterruptibly();
      return CompletableFuture.completedFuture(null);
    }

    @Async
    void behind() {}
  }

  static class Settings implements Extension {
    void set(@Observes Setup setup) {
      setup
          .settings()
          .putAll(
              Map.of(
                  "cdi-async.stall-after", "100ms", "cdi-async.executor.default.max-threads", "1"));
    }
  }

  /** By name: on a busy machine, a call that is slow to start is a stall for a moment too. */
  private static HealthCheckResponse awaitStalls(HealthCheck check, String... methods) {
    Set<String> wanted =
        Stream.of(methods).map(method -> Jobs.class.getName() + "." + method).collect(toSet());
    HealthCheckResponse response = check.call();
    for (; !response.getData().orElse(Map.of()).keySet().equals(wanted); response = check.call()) {
      assertThat(Thread.interrupted()).as("the test's timeout").isFalse();
      LockSupport.parkNanos(1_000_000);
    }
    return response;
  }

  @Test
  void longJobIsReportedButOnlyOneThatIgnoresItsStopTakesTheNodeDown() throws Exception {
    Semaphore end = new Semaphore(0);
    try (WeldContainer node =
        new Weld()
            .disableDiscovery()
            .addExtension(new AsyncExtension())
            .addExtension(new Settings())
            .beanClasses(Jobs.class, StallHealth.class)
            .initialize()) {
      HealthCheck check = node.select(StallHealth.class, Liveness.Literal.INSTANCE).get();
      CountDownLatch started = new CountDownLatch(1);
      CompletableFuture<Void> job = node.select(Jobs.class).get().stubborn(started, end);
      started.await();
      node.select(Jobs.class).get().behind();

      HealthCheckResponse merelyLong = awaitStalls(check, "behind()");
      job.cancel(true);
      HealthCheckResponse wedged =
          awaitStalls(check, "behind()", "stubborn(CountDownLatch, Semaphore)");
      end.release();

      assertThat(merelyLong.getStatus()).isEqualTo(Status.UP);

      assertThat(wedged.getStatus()).isEqualTo(Status.DOWN);
      assertThat(awaitStalls(check).getStatus()).isEqualTo(Status.UP);
    }
  }
}
