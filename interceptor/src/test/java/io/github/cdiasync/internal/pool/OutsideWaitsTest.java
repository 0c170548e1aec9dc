package io.github.cdiasync.internal.pool;

import static io.github.cdiasync.internal.support.Waiting.untilParkedOn;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.support.TestEngine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Extra threads that block on futures from outside the pool, such as an HTTP client's. */
class OutsideWaitsTest {
  private static final Duration ROUND = Duration.ofMillis(10);

  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Pool pool =
      new Pool(
          1,
          new Capacity("test", 99, true),
          TestEngine.FOREVER,
          rig.threads.allow("worker"),
          rig.timer);

  @Test
  void wideBatchGrowsThePoolSlowlyAndADeepOneAtOnce() {
    Thread parent = blocked(TestJob.waiting().submitTo(pool));
    List<TestJob> batch = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      batch.add(0, TestJob.waiting().awaitedBy(parent).submitTo(pool));
    }
    for (TestJob job : batch.subList(0, 16)) {
      rig.timer.advance(ROUND);
      blocked(job);
    }

    rig.timer.advance(Duration.ofMillis(500));
    assertThat(pool.queued()).isEqualTo(4);

    rig.timer.advance(ROUND);
    TestJob inner = TestJob.waiting().awaitedBy(blocked(batch.get(16))).submitTo(pool);
    rig.timer.advance(ROUND);
    blocked(inner);
    assertThat(pool.queued()).isEqualTo(3);

    inner.release();
    assertThat(batch.get(17).thread()).as("needs no new thread").isSameAs(inner.thread());
  }

  private static Thread blocked(TestJob job) {
    untilParkedOn(Future.class, job.thread());
    return job.thread();
  }
}
