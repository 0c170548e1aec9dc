package io.github.cdiasync.junit.internal;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.runtime.SubmittedTask;
import io.github.cdiasync.internal.stages.Commits;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.junit.AsyncTest.Mode;
import io.github.cdiasync.junit.AsyncTestControl;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What a test can do with its calls. */
record TestControl(TestSession session) implements AsyncTestControl {
  private static final long PAUSE = Duration.ofMillis(1).toNanos();

  /** How long the clock waits for running calls before it moves on. */
  private static final Duration SETTLING_TIME = Duration.ofSeconds(1);

  @Override
  public List<AsyncCall> waiting() {
    return session.open().stream().filter(Call::isWaiting).<AsyncCall>map(call -> call).toList();
  }

  @Override
  public AsyncCall runNext() {
    if (session.mode() != Mode.MANUAL) {
      throw new IllegalStateException(
          "runNext() needs @AsyncTest(mode = MANUAL), not " + session.mode());
    }
    return session
        .dispatcher
        .runNext()
        .orElseThrow(
            () ->
                new AssertionError(
                    "No call is ready to run. " + session.callReport.of(session.inFlight())));
  }

  @Override
  public void awaitIdle() {
    if (session.transactions.holdsCalls()) {
      throw new IllegalStateException(
          "An afterCommit call waits for this thread's stand-in transaction, so awaitIdle() would never end. Call commit() or rollback() first.");
    }
    await(this::isIdle, true);
  }

  @Override
  public AsyncFailure expectFailure(Class<? extends Throwable> type) {
    Objects.requireNonNull(type, "type");
    await(() -> session.tracker.find(type).isPresent() || isIdle(), true);
    Optional<AsyncFailure> found = session.tracker.find(type);
    if (found.isEmpty()) {
      throw new AssertionError(
          "All calls have ended, and no void call failed with " + type.getName());
    }
    AsyncFailure failure = found.get();
    session.tracker.expect(failure);
    await(() -> !session.tracker.isOpen(failure.call()), false);
    return failure;
  }

  @Override
  public void advanceTime(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("Time cannot go back: " + time);
    }
    settle();
    session.clock.advance(time, this::settle);
  }

  /** Lets running calls go on until they end or block, and waits for outcomes to be delivered. */
  private void settle() {
    Deadline deadline = Deadline.after(SETTLING_TIME);
    while (isBusy() && !deadline.passed()) {
      LockSupport.parkNanos(PAUSE / 10);
    }
    await(
        () -> session.inFlight().stream().noneMatch(c -> c.isEnded() && session.tracker.isOpen(c)),
        false);
  }

  private boolean isBusy() {
    // In this order, since a running call may fail between the two tests.
    return (session.mode() == Mode.THREADS && hasBusyWorker())
        || session.inFlight().stream().anyMatch(TestControl::isAboutToSetItsRetry);
  }

  /** In every mode, another thread may do that after a {@code runTimeout}. */
  private static boolean isAboutToSetItsRetry(Call call) {
    Attempt attempt = call.attempt();
    return !call.isEnded()
        && (attempt.isStopRequested()
            || (attempt.waitsFor() == Stage.Wait.RETRY && attempt.timeLeft().isEmpty()));
  }

  /** Calls that wait for a thread count only if no worker is blocked, which may keep them there. */
  private boolean hasBusyWorker() {
    boolean blocked = false;
    boolean queued = false;
    for (Call call : session.inFlight()) {
      // In this order, since the call may start between the two tests.
      queued |= call.isWaiting() && call.attempt().waitsFor() == Stage.Wait.THREAD;
      Thread worker = call.attempt().worker();
      if (isActive(worker)) {
        return true;
      }
      blocked |= worker != null;
    }
    for (SubmittedTask task : session.engine().tasks()) { // A periodic one sets its next alarm.
      queued |= task.isWaiting();
      Thread worker = task.worker();
      if (isActive(worker)) {
        return true;
      }
      blocked |= worker != null;
    }
    return queued && !blocked;
  }

  /** A lock, such as the clock's own, is seldom held for long. */
  private static boolean isActive(@Nullable Thread worker) {
    if (worker == null || worker == Thread.currentThread()) {
      return false;
    }
    Thread.State state = worker.getState();
    Object blocker = LockSupport.getBlocker(worker);
    return state == Thread.State.RUNNABLE
        || state == Thread.State.BLOCKED
        || (blocker != null && blocker.getClass().getNestHost() == ReentrantLock.class)
        || worker.getState() != state;
  }

  @Override
  public void begin() {
    session.transactions.begin();
  }

  @Override
  public void commit() {
    session.transactions.end(Commits.State.COMMITTED);
  }

  @Override
  public void rollback() {
    session.transactions.end(Commits.State.ROLLED_BACK);
  }

  private void await(BooleanSupplier done, boolean runCalls) {
    Deadline deadline = Deadline.after(session.timeout());
    while (!done.getAsBoolean()) {
      if (deadline.passed()) {
        throw new AssertionError(session.tooLong(session.callReport.of(session.inFlight())));
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new AssertionError(
            "The test was interrupted with " + session.callReport.of(session.inFlight()));
      }
      if (!runCalls
          || (session.dispatcher.runNext().isEmpty() && !session.clock.skipToNextRetry())) {
        LockSupport.parkNanos(PAUSE);
      }
    }
  }

  /** The count is exact, while a list can miss a call that another makes just before it ends. */
  private boolean isIdle() {
    int count = session.engine().inFlight();
    return count == 0
        || (session.hangs.hasGivenUp()
            && count == session.engine().calls().stream().filter(session.hangs::isGivenUp).count());
  }
}
