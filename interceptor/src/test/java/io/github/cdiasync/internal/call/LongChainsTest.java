package io.github.cdiasync.internal.call;

import static io.github.cdiasync.internal.support.Waiting.GUARD;
import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.future.ContextualFuture;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Calls that each return the next one's future, as in paging, end however many they are. */
class LongChainsTest {
  private static final int LONG = 5_000;

  @RegisterExtension final TestEngine rig = new TestEngine();
  private final AsyncMethod method = rig.futureMethod(rig.executor);
  private final CompletableFuture<Object> last = new CompletableFuture<>();

  private CompletableFuture<Object> page(int left) {
    return method.call(() -> left == 1 ? last : page(left - 1));
  }

  private CompletableFuture<Object> chainOf(int calls) {
    rig.threads.allow("callback");
    CompletableFuture<Object> first = page(calls);
    rig.runAll();
    return first;
  }

  private void assertAllEnd() {
    assertThat(rig.engine.awaitIdle(GUARD)).isTrue();
    assertThat(rig.logs.errors()).isEmpty();
    assertThat(rig.logs.warnings()).isEmpty();
  }

  @Test
  void valueReachesTheFirstCaller() {
    CompletableFuture<Object> first = chainOf(LONG);

    last.complete("value");

    assertThat(whenDone(first)).isCompletedWithValue("value");
    assertAllEnd();
  }

  @Test
  void failureReachesTheFirstCaller() {
    CompletableFuture<Object> first = chainOf(LONG);
    Exception failure = new IOException("broken");

    last.completeExceptionally(failure);

    assertThat(failureOf(whenDone(first))).isSameAs(failure);
    assertAllEnd();
  }

  @Test
  void cancelReachesTheLastStage() {
    chainOf(LONG).cancel(true);

    assertThat(whenDone(last)).isCancelled();
    assertAllEnd();
  }

  @Test
  void shortChainEndsOnTheThreadThatEndsItsLastStage() {
    CompletableFuture<Object> first = chainOf(32);

    last.complete("value");

    assertThat(first).isCompletedWithValue("value");
    assertThat(rig.threads.made("callback")).isEmpty();
  }

  @Test
  void shortChainIsCancelledBeforeCancelReturns() {
    chainOf(31).cancel(true);

    assertThat(last).isCancelled();
    assertThat(rig.threads.made("callback")).isEmpty();
  }

  @Test
  void failureThatComesAfterTheEndOfItsCallIsLoggedAtAnyDepth() {
    CompletableFuture<Object> first = chainOf(1);
    Exception early = new IOException("shallow");
    first.cancel(false);
    last.completeExceptionally(early);

    CompletableFuture<Object> stage = new CompletableFuture<>();
    Exception late = new IOException("deep");
    CompletableFuture<Object> second = method.call(() -> stage);
    rig.runAll();
    second.cancel(false);
    nested(32, () -> stage.completeExceptionally(late));

    assertThat(rig.logs.causes(Level.WARNING)).containsExactly(early, late);
  }

  private void nested(int depth, Runnable action) {
    rig.voidMethod(rig.inline()).running(depth == 1 ? action : () -> nested(depth - 1, action));
  }

  @Test
  void failureToPassAnOutcomeOnIsLogged() {
    Error overflow = new StackOverflowError();
    ContextualFuture.relay(
        last,
        (value, failure) -> {
          throw overflow;
        });

    last.complete("value");

    assertThat(rig.logs.causes(Level.SEVERE)).containsExactly(overflow);
  }
}
