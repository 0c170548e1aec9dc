package io.github.cdiasync.internal.call;

import static io.github.cdiasync.internal.support.Waiting.abortOf;
import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.RequestScope;
import io.github.cdiasync.internal.stages.ExecutorStage;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One call from its caller to its outcome. The test's thread is the worker too. */
class CallTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final AsyncMethod method = rig.futureMethod(rig.executor);

  @Test
  void listenersAndStatisticsFollowACallFromWaitingToItsValue() {
    CompletableFuture<Object> future = method.computing(() -> rig.engine.stats().total().running());

    assertThat(future).isNotDone();
    assertThat(rig.heard).containsExactly("submitted");
    assertThat(rig.engine.stats().total().waiting()).isOne();
    assertThat(rig.engine.inFlight()).isOne();

    rig.runNext();

    assertThat(future).isCompletedWithValue(1L);
    assertThat(rig.heard).containsExactly("submitted", "started", "SUCCEEDED");
    assertThat(rig.engine.stats().total().ended(AsyncOutcome.SUCCEEDED)).isOne();
    assertThat(rig.engine.inFlight()).isZero();
  }

  @Test
  void callDescribesItselfWithoutShowingItsArguments() {
    method.returning("value");
    AsyncCall call = rig.lastCall();

    assertThat(call.beanClass()).isEqualTo(TestEngine.Bean.class);
    assertThat(call.method()).isEqualTo(TestEngine.method("ask"));
    assertThat(call.arguments()).containsExactly("argument").isUnmodifiable();
    assertThat(call.executorName()).isEqualTo(method.plan().executorName()).isEqualTo("test");
    assertThat(call).hasToString(TestEngine.Bean.class.getName() + ".ask() on executor 'test'");
  }

  @Test
  void waitingTimeEndsAndRunningTimeBeginsWhenTheBodyStarts() {
    long beforeCall = System.nanoTime();
    CompletableFuture<Object> stage = new CompletableFuture<>();
    method.call(() -> stage);
    long afterCall = System.nanoTime();
    Runnable task = rig.tasks.remove();
    long beforeStart = System.nanoTime();
    task.run();
    long afterStart = System.nanoTime();
    assertThat(rig.endings).isEmpty();
    long beforeEnd = System.nanoTime();
    stage.complete("value");
    long afterEnd = System.nanoTime();

    AsyncCallListener.Ending ending = rig.endings.get(0);
    assertThat(ending.waitingTime().toNanos())
        .isBetween(beforeStart - afterCall, afterStart - beforeCall);
    assertThat(ending.runningTime().toNanos())
        .isBetween(beforeEnd - afterStart, afterEnd - beforeStart);
    assertThat(rig.engine.stats().total().runningTime()).isEqualTo(ending.runningTime());
  }

  @Test
  void callCancelledInTheQueueNeverRuns() {
    long before = System.nanoTime();
    CompletableFuture<Object> future = method.returning("value");

    assertThat(future.cancel(true)).isTrue();
    assertThat(rig.engine.inFlight()).isZero();
    rig.runNext();

    assertThat(future).isCancelled();
    assertThat(rig.heard).containsExactly("submitted", "CANCELLED");
    assertThat(rig.endings.get(0).runningTime()).isZero();
    assertThat(rig.endings.get(0).waitingTime().toNanos())
        .isBetween(0L, System.nanoTime() - before);
  }

  @Test
  void executorThatRunsATaskTwiceRunsTheBodyOnce() {
    AtomicInteger runs = new AtomicInteger();
    method.computing(runs::incrementAndGet);
    Runnable task = rig.tasks.remove();

    task.run();
    task.run();

    assertThat(runs).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void cancelInterruptsTheBodyOnlyIfAskedAndNeverTheThreadsNextTask(boolean interrupt) {
    AtomicBoolean interrupted = new AtomicBoolean(!interrupt);
    AtomicInteger inFlight = new AtomicInteger();
    CompletableFuture<Object> future =
        method.running(
            () -> {
              rig.engine.currentCall().cancel(interrupt);
              interrupted.set(Thread.currentThread().isInterrupted());
              inFlight.set(rig.engine.inFlight());
            });

    rig.runNext();

    assertThat(future).isCancelled();
    assertThat(interrupted.get()).isEqualTo(interrupt);
    assertThat(inFlight).as("in flight while the cancelled body ran").hasValue(1);
    assertThat(Thread.interrupted()).isFalse();
    assertThat(rig.engine.inFlight()).isZero();
  }

  @Test
  void interruptThatIsHeldOffArrivesOnceInterruptsAreAllowed() {
    List<Boolean> interrupted = new ArrayList<>();
    method.running(
        () -> {
          Call call = rig.engine.currentCall();
          call.attempt().holdOffInterrupts();
          call.attempt().allowInterrupts();
          interrupted.add(Thread.currentThread().isInterrupted());
          call.attempt().holdOffInterrupts();
          call.cancel(true);
          interrupted.add(Thread.currentThread().isInterrupted());
          call.attempt().allowInterrupts();
          interrupted.add(Thread.currentThread().isInterrupted());
        });

    rig.runNext();

    assertThat(interrupted).containsExactly(false, false, true);
  }

  @Test
  void callKnowsItsThreadOnlyWhileTheBodyRuns() {
    CompletableFuture<Object> future =
        method.computing(() -> rig.engine.currentCall().attempt().runningOn());
    Call call = rig.lastCall();
    CompletableFuture<Thread> inCallback = future.thenApply(value -> call.attempt().runningOn());
    assertThat(call.attempt().runningOn()).isNull();

    rig.runNext();

    assertThat(future).isCompletedWithValue(Thread.currentThread());
    assertThat(inCallback).isCompletedWithValue(null);
  }

  @Test
  void refusalReachesTheCallerAndNoObserver() {
    RuntimeException full = new RejectedExecutionException("it is full");
    AsyncMethod refused = rig.voidMethod(rig.refusing(full));

    assertThatThrownBy(() -> refused.returning("value"))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessage(refused + " was refused: it is full")
        .hasCause(full);
    assertThat(rig.heard).containsExactly("submitted", "REJECTED");
    assertThat(rig.failures).isEmpty();
    assertThat(rig.engine.inFlight()).isZero();
  }

  @Test
  void anyExceptionOfAnExecutorIsARefusalThatNamesIt() {
    AsyncMethod refused = rig.futureMethod(rig.refusing(new IllegalStateException("not started")));

    assertThatThrownBy(() -> refused.returning("value"))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageEndingWith("was refused: java.lang.IllegalStateException: not started");
  }

  @Test
  void executorThatThrowsAfterRunningTheCallHasNotRefusedIt() {
    Executor odd =
        task -> {
          task.run();
          throw new RejectedExecutionException();
        };

    assertThat(rig.futureMethod(new ExecutorStage(odd, rig.engine)).returning("value"))
        .isCompletedWithValue("value");
  }

  @Test
  void droppedCallFailsUnlessItHasStarted() {
    Exception cause = new Exception();
    CompletableFuture<Object> waiting = method.returning("value");
    rig.lastCall().attempt().dropped("the server said so", cause);
    CompletableFuture<Object> running =
        method.running(() -> rig.engine.currentCall().attempt().dropped("too late", null));
    rig.runAll();

    assertThat(abortOf(waiting)).isEqualTo(Reason.DROPPED);
    assertThat(failureOf(waiting))
        .hasMessage(method + " was dropped: the server said so")
        .hasCause(cause);
    assertThat(running).isCompletedWithValue("done");
  }

  @Test
  void onlyABodyThatRunsInsideItsCallSharesTheCallersRequest() {
    List<Boolean> shared = new ArrayList<>();
    CallContext plain = CallContext.PLAIN;
    RequestScope scope =
        (task, onCaller) -> {
          shared.add(onCaller);
          task.run();
        };
    CallContext context =
        new CallContext(
            plain.carried(),
            plain.transactions(),
            plain.loaders(),
            plain.logging(),
            scope,
            List::of);

    rig.voidMethod(rig.inline(), context).returning("value");
    rig.voidMethod(rig.executor, context).returning("value");
    rig.runNext();

    assertThat(shared).containsExactly(true, false);
  }

  @Test
  void testExecutorMayRunACallOnAThreadThatOthersMustLeaveAlone() {
    Stage insisting = new ExecutorStage(task -> ((Attempt) task).runOnAnyThread(), rig.engine);
    CompletableFuture<Object> future = method.returning("value");
    Call call = rig.lastCall();

    assertThat(call.attempt().handOverToAnotherThread(rig.inline())).isFalse();
    assertThat(future).isNotDone();
    assertThat(call.attempt().handOverToAnotherThread(insisting)).isTrue();
    assertThat(future).isCompletedWithValue("value");
  }

  @Test
  void callThatAnotherThreadPassesOnMeanwhileIsLeftToItsExecutor() {
    method.returning("value");
    Attempt attempt = rig.lastCall().attempt();
    Stage queueThatMovesAtOnce =
        (queued, onCaller) ->
            CompletableFuture.runAsync(() -> queued.handOverWithoutRunning(rig.executor)).join();

    assertThat(attempt.handOverToAnotherThread(queueThatMovesAtOnce)).isTrue();
  }
}
