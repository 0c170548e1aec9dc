package io.github.cdiasync.internal.pool;

import static io.github.cdiasync.internal.support.Waiting.blockedIn;
import static io.github.cdiasync.internal.support.Waiting.until;
import static io.github.cdiasync.internal.support.Waiting.untilEnded;
import static io.github.cdiasync.internal.support.Waiting.untilParkedOn;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.Condition;
import java.util.logging.Level;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pool's threads, its queue, and what happens when that is full. */
class PoolTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final ThreadFactory threads = rig.threads.allow("worker");

  private Pool pool(int maxThreads, int queueSize) {
    return new Pool(
        maxThreads, new Capacity("test", queueSize, false), TestEngine.FOREVER, threads, rig.timer);
  }

  /** One thread, whose callers wait for room. */
  private Pool blockingPool(int queueSize) {
    return new Pool(
        1, new Capacity("test", queueSize, true), TestEngine.FOREVER, threads, rig.timer);
  }

  private static TestJob occupy(Pool pool) {
    TestJob job = TestJob.slow().submitTo(pool);
    job.thread();
    return job;
  }

  /** Runs a job, and returns its thread once that is idle. */
  private static Thread idleThreadOf(Pool pool) {
    Thread thread = TestJob.quick().submitTo(pool).thread();
    untilParkedOn(Condition.class, thread);
    return thread;
  }

  @Test
  void jobsRunInOrderWhicheverAreWithdrawn() {
    Pool pool = pool(1, 9);
    TestJob first = occupy(pool);
    List<Integer> order = new CopyOnWriteArrayList<>();
    List<TestJob> jobs =
        IntStream.range(0, 7).mapToObj(i -> new TestJob(self -> order.add(i))).toList();
    jobs.subList(0, 6).forEach(job -> job.submitTo(pool));

    Stream.of(0, 2, 2, 5, 3).map(jobs::get).forEach(pool::withdraw);
    jobs.get(6).submitTo(pool);

    assertThat(pool.jobs()).containsExactlyInAnyOrder(first, jobs.get(1), jobs.get(4), jobs.get(6));
    assertThat(pool.isIdle()).isFalse();
    first.release();
    until("the pool is idle", pool::isIdle);
    assertThat(order).containsExactly(1, 4, 6);
    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @Test
  void burstCostsItsCallerOneThreadAndSlowJobsStillGetOneEach() {
    CompletableFuture<Void> go = new CompletableFuture<>();
    ThreadFactory slowToStart =
        work ->
            threads.newThread(
                () -> {
                  whenDone(go);
                  work.run();
                });
    Pool pool =
        new Pool(3, new Capacity("test", 9, false), TestEngine.FOREVER, slowToStart, rig.timer);
    List<TestJob> jobs = Stream.generate(() -> TestJob.slow().submitTo(pool)).limit(4).toList();
    int made = rig.threads.made("worker").size();
    boolean idle = pool.isIdle();

    go.complete(null);

    assertThat(made).isOne();
    assertThat(idle).isFalse();
    assertThat(jobs.subList(0, 3))
        .extracting(TestJob::thread)
        .containsExactlyInAnyOrderElementsOf(rig.threads.made("worker"));
    assertThat(pool.jobs()).hasSize(4);
    assertThat(rig.threads.made("worker")).hasSize(3);
  }

  @Test
  void idleThreadIsUsedBeforeANewOne() {
    Pool pool = pool(2, 0);
    Thread thread = idleThreadOf(pool);

    assertThat(occupy(pool).thread()).isSameAs(thread);
    assertThat(rig.threads.made("worker")).hasSize(1);
    assertThat(pool.isIdle()).isFalse();
  }

  @Test
  void threadEndsAfterItsIdleTimeAndIsReplaced() {
    Pool pool =
        new Pool(1, new Capacity("test", 0, false), Duration.ofNanos(1), threads, rig.timer);
    Thread first = TestJob.quick().submitTo(pool).thread();

    untilEnded(first);

    assertThat(TestJob.quick().submitTo(pool).thread()).isNotSameAs(first);
  }

  @Test
  void idleThreadEndsWhenAServerInterruptsIt() {
    Pool pool = pool(1, 0);
    Thread first = idleThreadOf(pool);

    first.interrupt();
    untilEnded(first);

    assertThat(TestJob.quick().submitTo(pool).thread()).isNotSameAs(first);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void fullQueueRefusesAndNamesItsSettings(int queueSize) {
    Pool pool = pool(2, queueSize);
    occupy(pool);
    occupy(pool);
    IntStream.range(0, queueSize).forEach(i -> TestJob.quick().submitTo(pool));

    assertThatThrownBy(() -> TestJob.quick().submitTo(pool))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContainingAll(
            "is full (" + queueSize + " waiting)",
            "cdi-async.executor.test.queue-size",
            "cdi-async.executor.test.when-full=wait");
  }

  @Test
  void jobThatIsFinishingMakesRoomForOneMore() {
    Pool pool = pool(1, 1);
    TestJob first = occupy(pool);
    TestJob.quick().submitTo(pool);

    first.finishing = true;

    TestJob.quick().submitTo(pool);
    assertThatThrownBy(() -> TestJob.quick().submitTo(pool)).hasMessageContaining("is full");
  }

  @Test
  void blockedCallerGoesOnWhenAJobEnds() {
    Pool pool = blockingPool(0);
    TestJob first = occupy(pool);
    TestJob next = TestJob.quick();
    Waiting.Blocked caller = blockedIn(() -> next.submitTo(pool));

    first.release();

    caller.assertReturns();
    assertThat(next.thread()).isSameAs(first.thread());
  }

  @Test
  void blockedCallerGoesOnWithoutQueueingAJobThatHasEnded() {
    Pool pool = blockingPool(0);
    TestJob first = occupy(pool);
    TestJob next = TestJob.quick();
    Waiting.Blocked caller = blockedIn(() -> next.submitTo(pool));

    next.ended = true;
    pool.withdraw(next);

    caller.assertReturns();
    assertThat(pool.jobs()).containsExactly(first);
  }

  @Test
  void roomThatAnEndedJobDoesNotNeedGoesToTheNextCaller() {
    Pool pool = blockingPool(0);
    TestJob first = occupy(pool);
    TestJob ending = TestJob.quick();
    blockedIn(() -> ending.submitTo(pool));
    Waiting.Blocked next = blockedIn(() -> TestJob.quick().submitTo(pool));

    ending.ended = true;
    first.release();

    next.assertReturns();
  }

  @Test
  void interruptRefusesABlockedCallerAndStaysSet() {
    Pool pool = blockingPool(0);
    occupy(pool);
    Waiting.Blocked caller = blockedIn(() -> TestJob.quick().submitTo(pool));

    caller.thread().interrupt();

    assertThat(caller.thrown())
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("interrupted while it waited for room");
    assertThat(caller.interrupted()).isTrue();
  }

  @Test
  void callerThatMustNotBlockIsTakenBeyondTheBound() {
    Pool pool = blockingPool(0);
    occupy(pool);

    pool.submit(TestJob.quick(), false);

    assertThat(pool.jobs()).hasSize(2);
  }

  @Test
  void workerIsRefusedWhereItWouldBlockForRoomInItsOwnPool() {
    Pool pool = blockingPool(0);
    CompletableFuture<Throwable> thrown = new CompletableFuture<>();

    new TestJob(self -> thrown.complete(catchThrowable(() -> TestJob.quick().submitTo(pool))))
        .submitTo(pool);

    assertThat(whenDone(thrown).join())
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("the caller, a job, would block");
  }

  @Test
  void poolThatGetsNoThreadRefuses() {
    Pool pool = pool(1, 9);
    rig.threads.refuse("worker");

    assertThatThrownBy(() -> TestJob.quick().submitTo(pool))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessage("no thread could be started");
    assertThat(pool.isIdle()).isTrue();
  }

  @Test
  void poolThatCannotGrowMakesDoWithTheThreadsItHas() {
    Pool pool = pool(2, 9);
    TestJob first = occupy(pool);
    rig.threads.refuse("worker");
    TestJob.quick().submitTo(pool);
    TestJob last = TestJob.quick().submitTo(pool);

    first.release();

    assertThat(last.thread()).isSameAs(first.thread());
    assertThat(rig.logs.causes(Level.FINE))
        .extracting(Throwable::getMessage)
        .containsExactly("no thread for worker");
  }

  @Test
  void jobThatThrowsAndLeavesAnInterruptDoesNotHarmTheNext() {
    Pool pool = pool(1, 9);
    TestJob first = occupy(pool);
    RuntimeException failure = new IllegalStateException();
    CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
    new TestJob(
            self -> {
              Thread.currentThread().interrupt();
              throw failure;
            })
        .submitTo(pool);
    new TestJob(self -> interrupted.complete(Thread.interrupted())).submitTo(pool);

    first.release();

    assertThat(whenDone(interrupted)).isCompletedWithValue(false);
    assertThat(rig.logs.causes(Level.SEVERE)).containsExactly(failure);
  }

  @Test
  void closingEndsIdleThreadsAndLetsBusyOnesFinish() {
    Pool pool = pool(2, 0);
    TestJob busy = occupy(pool);
    Thread idle = idleThreadOf(pool);

    assertThat(pool.close()).containsExactly(idle);

    untilEnded(idle);
    assertThat(pool.jobs()).containsExactly(busy);
    busy.release();
    untilEnded(busy.thread());
  }

  @Test
  void closingRefusesBlockedAndLaterCallers() {
    Pool pool = blockingPool(0);
    occupy(pool);
    Waiting.Blocked caller = blockedIn(() -> TestJob.quick().submitTo(pool));

    pool.close();

    assertThat(caller.thrown()).hasMessage("the application has stopped");
    assertThatThrownBy(() -> TestJob.quick().submitTo(pool))
        .hasMessage("the application has stopped");
  }

  @Test
  void abandoningReachesRunningAndQueuedJobs() {
    Pool pool = pool(1, 1);
    List<TestJob> jobs = List.of(occupy(pool), TestJob.quick().submitTo(pool));

    pool.abandonJobs();

    assertThat(jobs).allMatch(job -> job.abandoned);
  }
}
