package io.github.cdiasync.internal.call;

import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.internal.deadlock.Waitable;
import io.github.cdiasync.internal.future.CallFuture;
import io.github.cdiasync.internal.future.Results;
import io.github.cdiasync.internal.jvm.OutOfMemory;
import io.github.cdiasync.internal.pool.InterruptibleJob;
import io.github.cdiasync.internal.text.Log;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One run of a call's body. It passes through the method's stages, and is the task that the
 * executor gets.
 */
public final class Attempt extends InterruptibleJob {
  private static final BiConsumer<Attempt, Throwable> FAIL = Attempt::fail;
  private static final BiConsumer<Attempt, Throwable> REJECT = Attempt::abortAsRefused;

  private final Call call;
  private final boolean first;

  /** Not volatile: a periodic check that reads a stale value sees the new one on its next run. */
  private @Nullable Stage waitsIn;

  /** A thread that must not run the body. Only that thread needs to see this. */
  private @Nullable Thread barred;

  /** Whether a timeout, a shutdown or {@code cancel(true)} wants the work to stop. */
  private volatile boolean stopRequested;

  /** The future that the method returned, if that was not complete. */
  private volatile @Nullable Future<?> returned;

  /** What the method returned, and later the value that this came to. */
  @Nullable Object result;

  Attempt(Call call, boolean first) {
    this.call = call;
    this.first = first;
  }

  public Call call() {
    return call;
  }

  public boolean isFirst() {
    return first;
  }

  // On its way to the executor.

  /** Notes the stage that keeps the attempt for now. */
  public void waitIn(@Nullable Stage stage) {
    waitsIn = stage;
  }

  public boolean waitsIn(Stage stage) {
    return waitsIn == stage;
  }

  /** What the attempt waits for, if it has not started. */
  public Stage.Wait waitsFor() {
    Stage stage = waitsIn;
    return stage == null ? Stage.Wait.THREAD : stage.waitsFor();
  }

  /** Passes the attempt to the next stage after its caller has moved on. Never blocks or throws. */
  public void handOver(Stage next) {
    waitsIn = null;
    try {
      if (!isEnded()) {
        next.accept(this, false);
      }
    } catch (RuntimeException | Error cause) {
      reject(cause);
    }
  }

  /**
   * Like {@link #handOver}, for a thread that must not run the body.
   *
   * @return false if the executor tried to run it on this thread, so that it still needs one
   */
  public boolean handOverToAnotherThread(Stage next) {
    barred = Thread.currentThread();
    handOver(next);
    boolean taken = barred != null || !isWaiting();
    barred = null;
    return taken;
  }

  /** Makes sure that the attempt never starts, and tells whether that was in time. */
  public boolean skip() {
    if (preventStart()) {
      call.attemptOver();
    }
    return isSkipped();
  }

  /** Ends the call, unless this attempt has started. Runs no user's code. */
  public void abort(Ending how) {
    if (skip()) {
      call.endLater(how, false);
    }
  }

  /** Ends the call, unless this attempt has started, because it was thrown away. */
  public void dropped(String why, @Nullable Throwable cause) {
    if (isWaiting()) {
      abort(Ending.aborted(Reason.DROPPED, () -> call + " was dropped: " + why, cause));
    }
  }

  @Override
  protected void reject(Throwable cause) {
    OutOfMemory.retry(REJECT, this, cause);
  }

  private void abortAsRefused(Throwable cause) {
    abort(Ending.refusedLater(call, cause));
  }

  // On the worker.

  /** Runs the body, unless the call has ended or another thread has the attempt. Never throws. */
  @Override
  public void run() {
    if (!isWaiting()) {
      return;
    }
    if (barred == Thread.currentThread()) {
      barred = null;
      return;
    }
    if (first) {
      call.noteStartTime();
    }
    if (!start()) {
      return;
    }
    try {
      Body.runInFrame(this);
    } catch (OutOfMemoryError outsideTheBody) {
      holdOffInterrupts();
      OutOfMemory.retry(FAIL, this, outsideTheBody);
    } finally {
      forgetWorker();
      call.attemptOver();
    }
  }

  /** Runs the body even on a thread that is committing, as a test that runs calls inline wants. */
  public void runOnAnyThread() {
    barred = null;
    run();
  }

  /** Undoes {@link #holdOffInterrupts}. An interrupt that was asked for meanwhile arrives now. */
  public void allowInterrupts() {
    if (resume() && stopRequested) {
      interrupt();
    }
  }

  /** The failure, if there is one yet, of the method that has just returned on this thread. */
  public @Nullable Throwable failureOf(@Nullable Object returnedValue) {
    Throwable failure = Results.failureOf(returnedValue);
    return failure == null ? call.plan.conventions.reportedFailure() : failure;
  }

  // Its end.

  void succeed(@Nullable Object value) {
    result = value;
    call.end(Ending.SUCCEEDED);
  }

  void fail(Throwable thrown) {
    if (!call.retry(this, thrown) && !call.end(Ending.failed(thrown))) {
      failedAfterEnding(thrown);
    }
  }

  void failedAfterEnding(Throwable thrown) {
    logLate(" failed after it had timed out, been cancelled or been cut off", thrown);
  }

  /** Logs a failure of the method when its caller's future already has another outcome. */
  void failedAfterCompleting(CallFuture<?> own, Throwable thrown) {
    if (!own.hasFailedWith(thrown)) {
      logLate(" failed after its future had been completed", Results.unwrap(thrown));
    }
  }

  private void logLate(String what, Throwable thrown) {
    if (stopRequested && Results.isSignOfStopping(thrown)) {
      Log.debug(call + what, thrown);
    } else {
      call.services().failureLog().warn(call + what, thrown);
    }
  }

  // Stopping it early.

  void stop() {
    stopRequested = true;
    interrupt();
  }

  public boolean isStopRequested() {
    return stopRequested;
  }

  /** Notes a future of the method's that a stop must cancel. */
  void dependOn(Future<?> future) {
    returned = future;
  }

  /** Runs after a stop is requested and after the body returns, so the later one sees both. */
  void cancelReturnedFutureIfAsked() {
    Future<?> future = returned;
    if (!stopRequested || future == null) {
      return;
    }
    if (call.services().frames().isDeep()) {
      call.services().callbacks().execute(() -> cancel(future));
    } else {
      cancel(future);
    }
  }

  private void cancel(Future<?> future) {
    try {
      future.cancel(true);
    } catch (RuntimeException unsupported) {
      Log.debug("The future that " + call + " returned cannot be cancelled", unsupported);
    }
  }

  // What a pool asks.

  @Override
  public boolean isEnded() {
    return call.isEnded();
  }

  @Override
  protected boolean isFinishing() {
    return isEnded() && runningOn() == null;
  }

  @Override
  protected Waitable waitable() {
    return call;
  }

  @Override
  public String toString() {
    return call.toString();
  }
}
