package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.CurrentCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code Async.Durable} on the broker. */
class AsyncDurableTest {
  @RegisterExtension final Cluster cluster = new Cluster();

  @ApplicationScoped
  static class Jobs {
    @Inject Probe probe;
    @Inject CurrentCall call;

    @Async.Durable
    @Async.Retry(maxAttempts = 5, delay = "1ms", abortOn = FileNotFoundException.class)
    void flaky() throws IOException {
      probe.saw(call.attempt());
      throw call.attempt() < 3 ? new IOException() : new FileNotFoundException();
    }

    @Async.Durable
    void remind(String text, @Async.At Instant when) {
      probe.saw(text);
    }
  }

  @ApplicationScoped
  static class Wrong {
    @Async.Durable
    void keyed(@Async.Key long id) {}

    @Async.Durable
    @Async.Schedule(every = "1h")
    void scheduled() {}

    @Async.Durable
    @Durable
    void both() {}
  }

  @Test
  void retryDecidesTheAttempts() throws Exception {
    cluster.run(Jobs.class).flaky();

    assertThat(Probe.next(cluster.probe.failures).cause())
        .isInstanceOf(FileNotFoundException.class);
    assertThat(cluster.probe.next(3)).containsExactly(1, 2, 3);
    cluster.assertHolds(cluster.deadLetters, 1);
  }

  @Test
  void brokerKeepsACallUntilItsTime() {
    Jobs jobs = cluster.run(Jobs.class);
    Instant tomorrow = Instant.now().plus(Duration.ofDays(1));

    jobs.remind("tomorrow", tomorrow);
    jobs.remind("now", null);

    assertThat(cluster.probe.next(1)).containsExactly("now");
    assertThat(cluster.broker.queue(cluster.queue).getScheduledMessages())
        .singleElement()
        .satisfies(
            message ->
                assertThat(message.getScheduledDeliveryTime())
                    .isBetween(tomorrow.toEpochMilli(), tomorrow.plusSeconds(3600).toEpochMilli()));
  }

  @Test
  void keysSchedulesAndTwoAnnotationsAreRefused() {
    assertThat(cluster.failToStart(Wrong.class))
        .containsPattern("CDIASYNC-118 \\S+keyed.*jms store cannot apply")
        .containsPattern("CDIASYNC-118 \\S+scheduled.*jms store cannot apply")
        .containsPattern("CDIASYNC-118 \\S+both.*does not combine");
  }
}
