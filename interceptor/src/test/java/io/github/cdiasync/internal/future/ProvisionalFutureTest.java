package io.github.cdiasync.internal.future;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.support.TestEngine;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A method's caller sees nothing that its transaction could still undo. */
class ProvisionalFutureTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Exception failure = new IOException("broken");
  private final AtomicInteger actionsInContext = new AtomicInteger();
  private final Conventions conventions =
      new Conventions() {
        @Override
        public Snapshot contextFor(Object action) {
          return task -> {
            actionsInContext.incrementAndGet();
            task.run();
          };
        }
      };
  private CompletableFuture<Object> callers;
  private ProvisionalFuture<Object> provisional;

  @BeforeEach
  void call() {
    callers = rig.futureMethod(rig.executor, CallContext.PLAIN, conventions).returning("unused");
    provisional = ProvisionalFuture.of(callers);
  }

  @Test
  void valueReachesTheCallerOnlyOnceConfirmed() {
    provisional.complete("value");
    assertThat(callers).isNotDone();

    assertThat(provisional.confirm(provisional)).isSameAs(callers);
    assertThat(callers).isCompletedWithValue("value");
  }

  @Test
  void valueMayComeAfterTheConfirmation() {
    CompletableFuture<Object> other = completedFuture("other");

    assertThat(provisional.confirm(other)).isSameAs(other);
    provisional.complete("value");

    assertThat(callers).isCompletedWithValue("value");
  }

  @Test
  void failureDecidesWhateverTheMethodReturned() {
    provisional.completeExceptionally(failure);

    assertThat(provisional.confirm(completedFuture("other"))).isSameAs(callers);
    assertThat(failureOf(callers)).isSameAs(failure);
  }

  @Test
  void returnedFailureKeepsTheValueBack() {
    CompletableFuture<Object> failed = failedFuture(failure);
    provisional.complete("value");

    assertThat(provisional.confirm(failed)).isSameAs(failed);
    assertThat(callers).isNotDone();
  }

  @Test
  void methodSeesACancelAtOnce() {
    callers.cancel(false);

    assertThat(provisional).isCancelled();
    assertThat(ProvisionalFuture.of(callers)).isCancelled();
    assertThat(provisional.confirm("returned")).isEqualTo("returned");
  }

  @Test
  void methodSeesAValueThatTheCallerSet() {
    callers.complete("mine");

    assertThat(provisional).isCompletedWithValue("mine");
  }

  @Test
  void stagesGetTheCallsExecutorAndContext() {
    rig.tasks.clear();
    CompletableFuture<Object> stage =
        provisional.thenApplyAsync(value -> value + "!").thenApplyAsync(value -> value + "?");

    provisional.complete("value");
    rig.runNext();
    rig.runNext();

    assertThat(stage).isCompletedWithValue("value!?");
    assertThat(actionsInContext).hasValue(2);
  }
}
