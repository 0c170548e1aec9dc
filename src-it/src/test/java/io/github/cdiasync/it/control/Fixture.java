package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.reasonOf;
import static io.github.cdiasync.it.control.Waiting.resultOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Platform;
import jakarta.inject.Inject;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.UserTransaction;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.slf4j.MDC;

/** Starts each test with an empty table, and checks that it leaves nothing behind. */
abstract class Fixture {
  @Inject Resources resources;
  @Inject Notes notes;
  @Inject Clock clock;
  @Inject Label label;
  @Inject Failures failures;
  @Inject AsyncMonitor monitor;

  final Gate gate = new Gate();
  final List<String> ran = new CopyOnWriteArrayList<>();
  UserTransaction transaction;

  @BeforeEach
  void startClean() {
    transaction = resources.userTransaction();
    notes.reset();
  }

  @AfterEach
  void endClean() throws Exception {
    gate.open();
    MDC.clear();
    label.set(null);
    transaction.setTransactionTimeout(0);
    if (inTransaction()) {
      transaction.rollback();
    }
    assertThat(failuresWhenIdle()).as("unexpected failure events").isEmpty();
    assertThat(clock.alarmsSet()).as("timers left behind").isZero();
  }

  void awaitIdle() {
    assertThat(monitor.awaitIdle(Duration.ofSeconds(Waiting.GUARD_SECONDS))).as("idle").isTrue();
  }

  List<Failures.Seen> failuresWhenIdle() {
    awaitIdle();
    return failures.take();
  }

  boolean inTransaction() throws SystemException {
    return resources.manager().getStatus() != Status.STATUS_NO_TRANSACTION;
  }

  <T> T outsideTheTransaction(Callable<T> work) throws Exception {
    Transaction open = resources.manager().suspend();
    try {
      return work.call();
    } finally {
      resources.manager().resume(open);
    }
  }

  /** The transaction manager keeps its own time, so this one wait is real. */
  void awaitTransactionTimeout() throws Exception {
    Await.until("a time-out", () -> resources.manager().getStatus() != Status.STATUS_ACTIVE);
  }

  void beforeCompletion(Runnable action) {
    synchronise(action, () -> {});
  }

  void afterCompletion(Runnable action) {
    synchronise(() -> {}, action);
  }

  private void synchronise(Runnable before, Runnable after) {
    resources
        .registry()
        .registerInterposedSynchronization(
            new Synchronization() {
              @Override
              public void beforeCompletion() {
                before.run();
              }

              @Override
              public void afterCompletion(int status) {
                after.run();
              }
            });
  }

  /** Payara detaches a transaction before it tells of the rollback, so the call sees none. */
  static void assertMadeAfterARollback(Future<Boolean> call) throws Exception {
    if (Platform.current().isLikeGlassFish()) {
      assertThat(resultOf(call)).isTrue();
    } else {
      assertThat(reasonOf(call)).isEqualTo(Reason.ROLLED_BACK);
    }
  }

  static <T> CompletableFuture<T> outcomeOf(Callable<T> body) {
    try {
      return completedFuture(body.call());
    } catch (Exception e) {
      return failedFuture(e);
    }
  }
}
