package io.github.cdiasync.junit;

import static io.github.cdiasync.junit.AsyncTest.Mode.INLINE;
import static io.github.cdiasync.junit.AsyncTest.Mode.MANUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncAbortedException;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

@AsyncTest
@EnableAutoWeld
class AsyncTestControlTest {
  @Inject Work work;
  @Inject AsyncTestControl calls;

  private final List<String> done = new CopyOnWriteArrayList<>();

  @Test
  void callsRunOnTheirExecutorsByDefault() {
    assertThat(work.supply(() -> Thread.currentThread().getName()).join())
        .startsWith("cdi-async-default-");
    assertThatThrownBy(calls::runNext).hasMessageContaining("mode = MANUAL");
  }

  @Test
  @AsyncTest(mode = INLINE)
  void inlineCallsAndTheirStagesAreOverWhenTheMethodReturns() {
    assertThat(work.supply(Thread::currentThread)).isCompletedWithValue(Thread.currentThread());
    assertThat(work.supply(() -> 1).thenApplyAsync(n -> n + 1)).isCompletedWithValue(2);
  }

  @Test
  @AsyncTest(mode = MANUAL)
  void manualCallsRunOneByOneInOrder() {
    work.run(() -> work.run(() -> done.add("third")));
    work.supply(() -> done.add("cancelled")).cancel(false);
    work.supply(() -> done.add("second"));
    assertThat(calls.waiting())
        .extracting(call -> call.method().getName())
        .containsExactly("run", "supply");

    calls.runNext();
    assertThat(done).isEmpty();
    assertThat(calls.runNext().method().getName()).isEqualTo("supply");
    calls.runNext();

    assertThat(done).containsExactly("second", "third");
    assertThatThrownBy(calls::runNext)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("No call is ready");
  }

  @Test
  @AsyncTest(mode = MANUAL)
  void waitingForAFutureRunsCallsUntilItEnds() {
    work.run(() -> done.add("earlier"));
    CompletableFuture<String> outer = work.supply(() -> work.supply(() -> "inner").join());
    assertThat(outer.thenApply(String::length).join()).isEqualTo(5);

    assertThat(done).containsExactly("earlier");
  }

  @Test
  @AsyncTest(mode = MANUAL)
  void limitsApplyInManualMode() {
    work.alone(() -> done.add("first"));
    work.alone(() -> done.add("second"));
    work.run(() -> done.add("unlimited"));
    calls.awaitIdle();

    assertThat(done).containsExactly("first", "unlimited", "second");
  }

  @Test
  void awaitIdleCoversTheCallsThatCallsMake() {
    work.run(() -> work.run(() -> work.run(() -> done.add("last"))));
    calls.awaitIdle();

    assertThat(done).containsExactly("last");
  }

  @Test
  void eachFailureIsExpectedOnce() {
    work.run(Work::fail);

    assertThat(calls.expectFailure(RuntimeException.class).cause()).hasMessage("boom");
    assertThatThrownBy(() -> calls.expectFailure(RuntimeException.class))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("no void call failed with java.lang.RuntimeException");
  }

  @Test
  void advancingTimeInterruptsABodyThatRunsTooLong() throws Exception {
    CountDownLatch started = new CountDownLatch(1);
    work.withinAnHour(
        () -> {
          started.countDown();
          assertThatThrownBy(new CountDownLatch(1)::await).isInstanceOf(InterruptedException.class);
          done.add("interrupted");
        });
    started.await();

    calls.advanceTime(Duration.ofMinutes(59));
    assertThat(done).isEmpty();
    calls.advanceTime(Duration.ofMinutes(1));

    calls.expectFailure(TimeoutException.class);
    calls.awaitIdle();
    assertThat(done).containsExactly("interrupted");
    assertThatThrownBy(() -> calls.advanceTime(Duration.ofSeconds(-1)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void onThreadsRealTimeCountsToo() {
    assertThatThrownBy(work.atOnce()::join).hasCauseInstanceOf(TimeoutException.class);
  }

  @Test
  @AsyncTest(mode = INLINE)
  void inOtherModesOnlyTheTestMovesTheClock() {
    CompletableFuture<Void> future = work.atOnce();
    assertThatThrownBy(() -> future.get(100, TimeUnit.MILLISECONDS))
        .isInstanceOf(TimeoutException.class);

    calls.advanceTime(Duration.ofMillis(1));
    assertThat(future).isCompletedExceptionally();
  }

  @Test
  @AsyncTest(mode = INLINE)
  void aCommitLetsHeldCallsGoInOrder() {
    calls.begin();
    CompletableFuture<Void> first = work.afterCommit(() -> done.add("first"));
    work.afterCommit(() -> done.add("second"));
    work.run(() -> work.afterCommit(() -> done.add("outside the transaction")));
    assertThat(calls.waiting()).hasSize(2);
    assertThatThrownBy(first::join).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(calls::awaitIdle).hasMessageContaining("commit() or rollback() first");

    calls.commit();
    assertThat(done).containsExactly("outside the transaction", "first", "second");
  }

  @Test
  void aRollbackEndsHeldCalls() {
    calls.begin();
    CompletableFuture<Void> held = work.afterCommit(() -> done.add("ran"));
    assertThatThrownBy(calls::begin).hasMessageContaining("still open");
    calls.rollback();

    assertThatThrownBy(held::join)
        .cause()
        .hasFieldOrPropertyWithValue("reason", AsyncAbortedException.Reason.ROLLED_BACK);
    assertThat(done).isEmpty();
    assertThatThrownBy(calls::commit).hasMessageContaining("Call begin() first");
  }
}
