package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.abortOf;
import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Calls that the JDK's executors throw away. The watch has the engine's own timer, whose one thread
 * takes the executors in turn, so those that must lose nothing get their calls first.
 */
class DroppedCallsTest {
  @RegisterExtension final TestEngine rig = new TestEngine();

  /** An executor whose one thread never starts, with room for two tasks in its queue. */
  private static ThreadPoolExecutor stuck(RejectedExecutionHandler policy) {
    return new ThreadPoolExecutor(
        1, 1, 1, TimeUnit.DAYS, new ArrayBlockingQueue<>(2), work -> null, policy);
  }

  private List<CompletableFuture<Object>> callsOn(Executor executor, int count) {
    AsyncMethod method = rig.futureMethod(new ExecutorStage(executor, rig.engine));
    return IntStream.range(0, count).mapToObj(method::returning).toList();
  }

  @Test
  void callsThatAreLostEndAndAllOthersAreLeftAlone() {
    rig.threads.allow("timer");
    List<CompletableFuture<Object>> kept = new ArrayList<>();
    kept.addAll(callsOn(rig.tasks::add, 1));
    kept.addAll(callsOn(stuck((task, pool) -> rig.tasks.add(task)), 3));
    kept.addAll(callsOn(new Wrapping(), 1));
    List<CompletableFuture<Object>> newest =
        callsOn(stuck(new ThreadPoolExecutor.DiscardPolicy()), 3);
    List<CompletableFuture<Object>> oldest =
        callsOn(stuck(new ThreadPoolExecutor.DiscardOldestPolicy()), 3);
    ThreadPoolExecutor stopped = stuck(new ThreadPoolExecutor.AbortPolicy());
    CompletableFuture<Object> abandoned = callsOn(stopped, 1).get(0);
    stopped.shutdownNow();

    assertThat(failureOf(whenDone(abandoned))).hasMessageEndingWith("its executor was shut down");
    assertThat(List.of(newest.get(2), oldest.get(0)))
        .allSatisfy(
            lost -> assertThat(failureOf(whenDone(lost))).hasMessageContaining("discarded it"))
        .allMatch(lost -> abortOf(lost) == Reason.DROPPED);
    kept.addAll(newest.subList(0, 2));
    kept.addAll(oldest.subList(1, 3));
    assertThat(kept).noneMatch(Future::isDone);
  }

  /** Queues something else in place of each task. */
  private static final class Wrapping extends ThreadPoolExecutor {
    Wrapping() {
      super(1, 1, 1, TimeUnit.DAYS, new ArrayBlockingQueue<>(2), work -> null, new DiscardPolicy());
    }

    @Override
    public void execute(Runnable task) {
      super.execute(new FutureTask<>(task, null));
    }
  }
}
