package io.github.cdiasync.internal.pool;

import static io.github.cdiasync.internal.support.Waiting.blockedIn;
import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.untilEnded;
import static io.github.cdiasync.internal.support.Waiting.untilParkedOn;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Waiting;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Condition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** When a pool gets extra threads. The patrol's rounds run on the test's thread. */
class NestedWaitsTest {
  private static final Duration ROUND = Duration.ofMillis(10);
  private static final Duration LONG_STALL = Duration.ofMillis(500);

  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Pool pool = pool(1, 9);

  private Pool pool(int maxThreads, int queueSize) {
    return new Pool(
        maxThreads,
        new Capacity("test", queueSize, true),
        TestEngine.FOREVER,
        rig.threads.allow("worker"),
        rig.timer);
  }

  /** Returns the job's thread once it waits for its future. */
  private static Thread stalled(TestJob job) {
    untilParkedOn(Future.class, job.thread());
    return job.thread();
  }

  private int threadsMade() {
    return rig.threads.made("worker").size();
  }

  @Test
  void stalledPoolRunsTheNewestAwaitedJobFirstAndTheOthersOnTheSameThread() {
    Thread worker = stalled(TestJob.waiting().submitTo(pool));
    TestJob older = TestJob.quick().awaitedBy(worker).submitTo(pool);
    TestJob newer = TestJob.slow().awaitedBy(worker).submitTo(pool);
    TestJob unrelated = TestJob.quick().awaitedBy(Thread.currentThread()).submitTo(pool);

    rig.timer.advance(ROUND);
    Thread extra = newer.thread();
    rig.timer.advance(LONG_STALL);
    assertThat(threadsMade()).as("while the extra thread works").isEqualTo(2);
    assertThat(pool.jobs()).hasSize(4).contains(newer);
    newer.release();

    assertThat(older.thread()).isSameAs(extra);
    untilEnded(extra);
    assertThat(unrelated.started).isNotDone();
    assertThat(pool.jobs()).hasSize(2);
  }

  @Test
  void patrolGoesOnAfterAnExtraThreadAndWarnsOnce() {
    Thread worker = stalled(TestJob.waiting().submitTo(pool));
    TestJob older = TestJob.quick().awaitedBy(worker).submitTo(pool);
    TestJob newer = TestJob.waiting().awaitedBy(worker).submitTo(pool);

    rig.timer.advance(ROUND);
    Thread extra = stalled(newer);
    rig.timer.advance(ROUND);

    assertThat(older.thread()).isNotIn(worker, extra);
    assertThat(rig.logs.warnings())
        .singleElement()
        .asString()
        .contains("Every thread of executor 'test'", "such as a job");
  }

  @Test
  void poolIsNotIdleWhileAnExtraThreadWorks() {
    TestJob outer = TestJob.waiting().submitTo(pool);
    TestJob inner = TestJob.slow().awaitedBy(stalled(outer)).submitTo(pool);
    rig.timer.advance(ROUND);
    outer.release();
    untilParkedOn(Condition.class, outer.thread());

    assertThat(pool.isIdle()).isFalse();
    inner.release();
    untilEnded(inner.thread());
    assertThat(pool.isIdle()).isTrue();
  }

  @Test
  void threadThatBlocksOnAnythingElseNeverMakesThePoolGrow() {
    Pool two = pool(2, 9);
    Thread waiting = stalled(TestJob.waiting().submitTo(two));
    TestJob.slow().submitTo(two).thread();
    TestJob.quick().awaitedBy(waiting).composed().submitTo(two);

    rig.timer.advance(LONG_STALL.multipliedBy(2));

    assertThat(threadsMade()).isEqualTo(2);
  }

  @Test
  void poolThatCanStillGrowByItselfIsNotStalled() {
    Pool two = pool(2, 9);
    Thread worker = stalled(TestJob.waiting().submitTo(two));
    rig.threads.refuse("worker");
    TestJob inner = TestJob.quick().awaitedBy(worker).submitTo(two);

    rig.timer.advance(ROUND);

    assertThat(inner.started).isNotDone();
  }

  @Test
  void patrolRestsOnceNoQueuedJobCanBeAwaited() {
    Thread worker = TestJob.slow().submitTo(pool).thread();
    TestJob.quick().submitTo(pool);
    TestJob nested = TestJob.quick().awaitedBy(worker).submitTo(pool);
    rig.timer.advance(ROUND);
    assertThat(rig.timer.alarmsSet()).isOne();

    pool.withdraw(nested);
    rig.timer.advance(ROUND);

    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @Test
  void announcedWaitThatCannotBeHelpedYetStartsThePatrol() {
    Thread worker = TestJob.slow().submitTo(pool).thread();
    TestJob queued = TestJob.quick().submitTo(pool).awaitedBy(worker);
    pool.awaited(TestJob.quick().awaitedBy(worker));
    assertThat(rig.timer.alarmsSet()).as("for a job that is not queued").isZero();

    pool.awaited(queued);

    assertThat(rig.timer.alarmsSet()).isOne();
  }

  @Test
  void announcedWaitHelpsOnlyAJobThatIsQueuedAndAwaitedFromThePool() {
    Thread worker = stalled(TestJob.waiting().submitTo(pool));
    TestJob awaited = TestJob.slow().submitTo(pool).awaitedBy(worker);
    pool.awaited(TestJob.quick().awaitedBy(worker));
    assertThat(threadsMade()).isOne();

    pool.awaited(awaited);

    assertThat(awaited.thread()).isNotSameAs(worker);
    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @Test
  void jobThatLeavesOutOfTurnMakesRoom() {
    Pool small = pool(1, 1);
    TestJob.slow().awaitedBy(stalled(TestJob.waiting().submitTo(small))).submitTo(small);
    Waiting.Blocked caller = blockedIn(() -> TestJob.quick().submitTo(small));

    rig.timer.advance(ROUND);

    caller.assertReturns();
  }

  @Test
  void composedJobsShareOneThreadOnceAStallHasLastedHalfASecond() {
    stalled(TestJob.waiting().submitTo(pool));
    TestJob older = TestJob.quick().composed().submitTo(pool);
    TestJob newer = TestJob.quick().composed().submitTo(pool);
    TestJob plain = TestJob.quick().submitTo(pool);

    rig.timer.advance(LONG_STALL);
    assertThat(threadsMade()).isOne();
    rig.timer.advance(ROUND);

    assertThat(older.thread()).isSameAs(newer.thread());
    untilEnded(older.thread());
    assertThat(plain.started).isNotDone();
  }

  @Test
  void jobThatStartsMakesTheStallBeginAnew() {
    TestJob first = TestJob.waiting().submitTo(pool);
    TestJob second = TestJob.waiting().submitTo(pool);
    TestJob.quick().composed().submitTo(pool);
    stalled(first);
    rig.timer.advance(LONG_STALL);

    first.release();
    stalled(second);
    rig.timer.advance(LONG_STALL);

    assertThat(threadsMade()).isOne();
  }

  @Test
  void awaitedJobThatGetsNoThreadIsRejected() {
    TestJob inner =
        TestJob.quick().awaitedBy(stalled(TestJob.waiting().submitTo(pool))).submitTo(pool);
    rig.threads.refuse("worker");

    rig.timer.advance(ROUND);

    assertThat(failureOf(inner.started)).hasMessage("no extra thread could be started");
    assertThat(pool.jobs()).doesNotContain(inner);
  }

  @Test
  void extraThreadsAreBoundedAndOnlyAJobThatIsKnownToBeAwaitedIsRejected() {
    Thread deepest = stalled(TestJob.waiting().submitTo(pool));
    for (int i = 0; i < NestedWaits.MAX_EXTRA_THREADS; i++) {
      TestJob inner = TestJob.waiting().awaitedBy(deepest).submitTo(pool);
      pool.awaited(inner);
      assertThat(inner.queue).isNull();
      deepest = stalled(inner);
    }
    TestJob suspected = TestJob.quick().composed().submitTo(pool);
    TestJob tooDeep = TestJob.quick().awaitedBy(deepest).submitTo(pool);

    rig.timer.advance(LONG_STALL.multipliedBy(2));

    assertThat(failureOf(tooDeep.started)).hasMessageContainingAll("256 extra ones", "[a job]");
    assertThat(suspected.started).isNotDone();
    assertThat(threadsMade()).isEqualTo(1 + NestedWaits.MAX_EXTRA_THREADS);
  }
}
