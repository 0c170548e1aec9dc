package io.github.cdiasync.internal.call;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.stages.ConcurrencyLimit;
import io.github.cdiasync.internal.stages.Timeouts;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.Probe;
import io.github.cdiasync.internal.support.TestEngine;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A stage can give a call further attempts, and the call still has one start and one outcome. */
class AttemptsTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Probe probe = new Probe(rig);
  private final Stage limited =
      new ConcurrencyLimit(1).before(probe, new Capacity("test", 9, false));
  private final List<Attempt> waiting = new ArrayList<>();
  private final AtomicInteger runs = new AtomicInteger();

  /** Tries again after an IOException, when the test says so. */
  private final Stage retrying =
      new Stage() {
        @Override
        public Stage next() {
          return limited;
        }

        @Override
        public void accept(Attempt attempt, boolean onCaller) {
          limited.accept(attempt, onCaller);
        }

        @Override
        public boolean retries(Attempt failed, Throwable failure) {
          return failure instanceof IOException;
        }

        @Override
        public void retry(Attempt attempt, Throwable failure) {
          waiting.add(attempt);
        }
      };

  private void runNextAttempt() {
    waiting.remove(0).handOver(limited);
    rig.runAll();
  }

  @Test
  void attemptsThatThrowOrFailLaterEndInOneOutcome() {
    CompletableFuture<Object> stage = new CompletableFuture<>();
    CompletableFuture<Object> future =
        rig.futureMethod(retrying)
            .call(
                () ->
                    switch (runs.incrementAndGet()) {
                      case 1 -> throw new IOException();
                      case 2 -> stage;
                      default -> completedFuture("third");
                    });

    rig.runAll();
    runNextAttempt();
    stage.completeExceptionally(new IOException());
    assertThat(future).isNotDone();
    assertThat(rig.engine.inFlight()).isOne();
    runNextAttempt();

    assertThat(future).isCompletedWithValue("third");
    assertThat(rig.heard).containsExactly("submitted", "started", "SUCCEEDED");
    assertThat(rig.engine.stats().total().running()).isZero();
    assertThat(rig.engine.inFlight()).isZero();
  }

  @Test
  void decoratorWrapsOnceAndOnlyTheLastFailureIsFired() {
    List<String> events = new ArrayList<>();
    AsyncTaskDecorator decorator =
        (call, task) -> {
          events.add("wrap");
          return () -> {
            events.add("run");
            task.run();
          };
        };
    CallContext plain = CallContext.PLAIN;
    CallContext context =
        new CallContext(
            plain.carried(),
            plain.transactions(),
            plain.loaders(),
            plain.logging(),
            plain.requestScope(),
            () -> List.of(decorator));
    Exception last = new IllegalStateException();

    rig.voidMethod(retrying, context)
        .call(
            () -> {
              throw runs.incrementAndGet() == 1 ? new IOException() : last;
            });
    rig.runAll();
    runNextAttempt();

    assertThat(events).containsExactly("wrap", "run", "run");
    assertThat(rig.failures).extracting(AsyncFailure::cause).containsExactly(last);
  }

  @Test
  void callReleasesThePermitOfALaterStageBetweenAttempts() {
    AsyncMethod method = rig.futureMethod(retrying);
    method.throwing(new IOException());
    CompletableFuture<Object> other = method.returning("other");

    rig.runAll();

    assertThat(other).isCompletedWithValue("other");
    assertThat(waiting).hasSize(1);
  }

  @Test
  void timeoutOfAnEarlierStageCoversAllAttempts() {
    Duration second = Duration.ofSeconds(1);
    CompletableFuture<Object> future =
        rig.futureMethod(new Timeouts(rig.timer, second, second.multipliedBy(2), retrying))
            .call(
                () -> {
                  throw new IOException("attempt " + runs.incrementAndGet());
                });
    rig.runAll();

    rig.timer.advance(second.multipliedBy(2));
    runNextAttempt();

    assertThat(failureOf(future)).hasMessageContaining("did not end within its timeout");
    assertThat(runs).hasValue(1);
    assertThat(rig.endings.get(0).started()).isTrue();
    assertThat(rig.engine.inFlight()).isZero();
  }

  @Test
  void callThatHasEndedIsNotTriedAgain() {
    CompletableFuture<Object> future =
        rig.futureMethod(retrying)
            .call(
                () -> {
                  rig.engine.currentCall().cancel(false);
                  throw new IOException();
                });
    rig.threads.allow("timer");

    rig.runAll();

    assertThat(future).isCancelled();
    assertThat(waiting).isEmpty();
    assertThat(rig.engine.inFlight()).isZero();
  }
}
