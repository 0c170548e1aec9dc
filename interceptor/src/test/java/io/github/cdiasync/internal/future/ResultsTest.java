package io.github.cdiasync.internal.future;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.support.TestEngine;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Reading a result, as the rollback rules and the log do. */
class ResultsTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Exception failure = new IOException("broken");

  @Test
  void onlyAFutureThatHasAlreadyFailedHasAFailure() {
    FutureTask<Object> good = new FutureTask<>(() -> "value");
    FutureTask<Object> bad =
        new FutureTask<>(
            () -> {
              throw failure;
            });
    assertThat(Results.failureOf(bad)).isNull();
    good.run();
    bad.run();

    assertThat(Results.failureOf(bad)).isSameAs(failure);
    assertThat(Results.failureOf(failedFuture(failure).thenApply(value -> value)))
        .isSameAs(failure);
    assertThat(
            Arrays.asList(null, "text", good, new CompletableFuture<>(), completedFuture("value")))
        .allMatch(result -> Results.failureOf(result) == null);
  }

  @Test
  void futureThatRefusesToSayWhetherItIsDoneIsNotRead() {
    Future<Object> likeAsyncResult =
        new FutureTask<>(() -> "value") {
          @Override
          public boolean isDone() {
            throw new IllegalStateException();
          }

          @Override
          public Object get() {
            throw new AssertionError("read");
          }
        };

    assertThat(Results.failureOf(likeAsyncResult)).isNull();
  }

  @Test
  void returnedFailureComesBeforeAReportedOne() {
    Exception reported = new Exception();
    Conventions reporting =
        new Conventions() {
          @Override
          public Throwable reportedFailure() {
            return reported;
          }
        };
    rig.futureMethod(rig.executor, CallContext.PLAIN, reporting).returning("value");

    assertThat(rig.lastCall().attempt().failureOf(failedFuture(failure))).isSameAs(failure);
    assertThat(rig.lastCall().attempt().failureOf(completedFuture("value"))).isSameAs(reported);
  }

  @Test
  void onlyAWrapperWithACauseIsRemoved() {
    Throwable empty = new CompletionException("no cause", null);
    Throwable own = new IllegalStateException(failure);

    assertThat(Results.unwrap(new CompletionException(failure))).isSameAs(failure);
    assertThat(Results.unwrap(empty)).isSameAs(empty);
    assertThat(Results.unwrap(own)).isSameAs(own);
  }

  @Test
  void signsOfStoppingAreKnownAlsoAsCauses() {
    assertThat(
            List.of(
                new InterruptedException(),
                new CancellationException(),
                new RejectedExecutionException(),
                new InterruptedIOException(),
                new ClosedByInterruptException(),
                new AsyncAbortedException(Reason.SHUTDOWN, "stopped")))
        .allMatch(Results::isSignOfStopping)
        .allMatch(sign -> Results.isSignOfStopping(new IllegalStateException(sign)));
    assertThat(List.of(failure, new AsyncAbortedException(Reason.DROPPED, "lost")))
        .noneMatch(Results::isSignOfStopping);
  }

  @Test
  void causesThatFormACircleAreNotFollowedForEver() {
    Exception outer = new Exception(failure);
    failure.initCause(outer);

    assertThat(Results.isSignOfStopping(outer)).isFalse();
  }
}
