package io.github.cdiasync.internal.runtime;

import static io.github.cdiasync.internal.support.Waiting.abortOf;
import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.until;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.time.Pause;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tasks that an application gives to a pool of one thread, with room for one more in its queue. */
class SubmittedTaskTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Pool pool = rig.newPool(1, 1);

  @Test
  void taskRunsOnce() {
    AtomicInteger runs = new AtomicInteger();
    Submitted task = submit(self -> runs.incrementAndGet());
    until("the pool is idle", pool::isIdle);

    task.run();

    assertThat(runs).hasValue(1);
    assertThat(task.skip()).isFalse();
  }

  @Test
  void fullPoolRefusesATaskForGood() {
    occupy();
    submit(self -> "queued");
    Submitted refused = new Submitted(self -> "refused");

    assertThatThrownBy(() -> refused.submit(true))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageStartingWith("Executor 'test' refused a task: its queue is full");
    refused.run();

    assertThat(refused.result).isNotDone();
  }

  @Test
  void skippedTaskFreesItsPermitAndNeverRuns() {
    Submitted running = occupy();
    Submitted skipped = submit(self -> "skipped");

    assertThat(skipped.skip()).isTrue();
    assertThat(skipped.skip()).isFalse();
    assertThat(running.skip()).isFalse();
    skipped.submit(false);
    skipped.run();

    assertThat(pool.jobs()).containsExactly(running);
    assertThat(skipped.result).isNotDone();
  }

  @Test
  void interruptReachesOnlyARunningTask() {
    Submitted task =
        new Submitted(
            self -> {
              boolean early = Thread.currentThread().isInterrupted();
              self.interrupt();
              return List.of(early, Thread.currentThread().isInterrupted());
            });

    task.interrupt();
    task.run();
    task.interrupt();

    assertThat(Thread.interrupted()).isFalse();
    assertThat(task.result).isCompletedWithValue(List.of(false, true));
  }

  @Test
  void interruptFromElsewhereIsLeftSet() {
    new Submitted(
            self -> {
              Thread.currentThread().interrupt();
              return "value";
            })
        .run();

    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void taskCannotChangeItsThreadsClassLoader() {
    ClassLoader before = Thread.currentThread().getContextClassLoader();

    Task.of(rig.engine, () -> Thread.currentThread().setContextClassLoader(null)).run();

    ClassLoader after = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(before);
    assertThat(after).isSameAs(before);
  }

  @Test
  void shutdownAbortsRunningAndQueuedTasksAndRefusesLaterOnes() {
    Submitted running = occupy();
    Submitted queued = submit(self -> "queued");

    rig.shutDown();

    assertThat(List.of(abortOf(running.result), abortOf(queued.result)))
        .containsOnly(Reason.SHUTDOWN);
    assertThat(failureOf(running.result))
        .hasMessageStartingWith("On executor 'test', a job did not finish");
    assertThat(failureOf(queued.result)).hasMessageContaining("never started");
    assertThat(running.aborts).containsExactly(true);
    assertThat(queued.aborts).containsExactly(false);
    assertThat(rig.logs.warnings()).singleElement().asString().contains("cut off 2 task(s)");
    assertThatThrownBy(() -> submit(self -> "late"))
        .hasMessage("Executor 'test' refused a task: the application has stopped");
  }

  @Test
  void taskThatAWorkerTookJustBeforeShutdownIsAborted() {
    Submitted taken = new Submitted(self -> "value");
    rig.shutDown();

    taken.run();

    assertThat(abortOf(taken.result)).isEqualTo(Reason.SHUTDOWN);
  }

  @Test
  void taskIsAbortedOnlyOnceAndNotAfterItHasReturned() {
    Submitted finished = new Submitted(self -> "value");
    finished.run();
    CompletableFuture<Void> release = new CompletableFuture<>();
    Submitted stubborn = submit(self -> release.join());
    whenDone(stubborn.started);

    Stream.of(finished, stubborn, stubborn).forEach(SubmittedTask::abandon);
    release.complete(null);

    assertThat(finished.aborts).isEmpty();
    assertThat(stubborn.aborts).containsExactly(true);
  }

  @Test
  void taskThatStopsTheEngineIsLeftToFinish() {
    Submitted task = submit(self -> rig.engine.shutDown(Duration.ZERO, Pause.SLEEP));

    assertThat(whenDone(task.result)).isCompletedWithValue(true);
  }

  @Test
  void taskThatWaitsForOneBehindItDoesNotHang() {
    Submitted outer = submit(self -> submit(inner -> "inner").await());

    assertThat(whenDone(outer.result)).isCompletedWithValue("inner");
  }

  @Test
  void awaitedTaskThatGetsNoThreadIsAborted() {
    Submitted outer =
        submit(
            self -> {
              rig.threads.refuse("worker");
              return submit(inner -> "inner").await();
            });

    assertThat(failureOf(whenDone(outer.result)))
        .cause()
        .isInstanceOf(AsyncAbortedException.class)
        .hasMessage("On executor 'test', a job was refused: no extra thread could be started");
  }

  @Test
  void taskCountsAsAwaitedByItsMakerOnlyIfSomethingWaitsForIt() {
    Predicate<Thread> maker = thread -> thread == Thread.currentThread();
    List<Boolean> awaited = new ArrayList<>();
    Submitted unrelated = new Submitted(self -> "value");
    unrelated.result.thenRun(() -> {});
    unrelated.awaited();

    Task.of(
            rig.engine,
            () -> {
              Submitted made = new Submitted(self -> "value");
              awaited.add(made.waitable().isAwaitedBy(maker));
              made.result.thenRun(() -> {});
              awaited.add(made.waitable().isAwaitedBy(maker));
              awaited.add(unrelated.waitable().isAwaitedBy(maker));
            })
        .run();

    assertThat(awaited).containsExactly(false, true, false);
  }

  @Test
  void lateFailureIsAWarningUnlessItOnlyObeysAStop() {
    rig.threads.allow("timer");
    Exception obeying = new InterruptedException();
    Exception failure = new IOException();
    Submitted task = new Submitted(self -> "value");

    task.failedTooLate(obeying);
    task.failedTooLate(failure);

    assertThat(rig.logs.causes(Level.FINE)).containsExactly(obeying);
    assertThat(rig.logs.causes(Level.WARNING)).containsExactly(failure);
  }

  @Test
  void shutdownWaitsForACallbackThreadsThatEndAbortedTasks() {
    rig.threads.allow("callback");
    CompletableFuture<Void> delivered = new CompletableFuture<>();
    new Submitted(self -> "value").abandon();
    rig.engine.runOnCallbackThread(delivered::join);

    rig.engine.shutDown(
        Duration.ZERO,
        nanos -> {
          delivered.complete(null);
          Pause.SLEEP.forNanos(nanos);
        });

    assertThat(delivered.complete(null)).as("was not waited for").isFalse();
  }

  /** Keeps the pool's thread busy until it is interrupted. */
  private Submitted occupy() {
    Submitted task = submit(self -> new LinkedBlockingQueue<>().take());
    whenDone(task.started);
    return task;
  }

  private Submitted submit(Work work) {
    Submitted task = new Submitted(work);
    task.submit(false);
    return task;
  }

  private interface Work {
    Object perform(Submitted self) throws Exception;
  }

  private final class Submitted extends SubmittedTask {
    final CompletableFuture<Void> started = new CompletableFuture<>();
    final CompletableFuture<Object> result = new CompletableFuture<>();

    /** For each abort, whether the task had started. */
    final List<Boolean> aborts = new CopyOnWriteArrayList<>();

    private final Work work;

    Submitted(Work work) {
      super(rig.engine, SubmittedTaskTest.this.pool);
      this.work = work;
    }

    Object await() throws Exception {
      awaited();
      return result.get();
    }

    @Override
    protected void perform() {
      started.complete(null);
      try {
        result.complete(work.perform(this));
      } catch (Exception failure) {
        result.completeExceptionally(failure);
      }
    }

    @Override
    protected void aborted(AsyncAbortedException why, boolean hadStarted) {
      aborts.add(hadStarted);
      result.completeExceptionally(why);
      interrupt();
    }

    @Override
    protected boolean hasUnannouncedWaiters() {
      return result.getNumberOfDependents() > 0;
    }

    @Override
    public String toString() {
      return "a job";
    }
  }
}
