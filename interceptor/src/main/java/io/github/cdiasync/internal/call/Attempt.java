package io.github.cdiasync.internal.call;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallInfo.Progress;
import io.github.cdiasync.internal.deadlock.Waitable;
import io.github.cdiasync.internal.future.CallFuture;
import io.github.cdiasync.internal.future.Results;
import io.github.cdiasync.internal.jvm.OutOfMemory;
import io.github.cdiasync.internal.pool.InterruptibleJob;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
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

  /** Changes only if a newer call replaces this one, and only while the attempt is frozen. */
  private Call call;

  private boolean admitted;

  /** Whether the worker has undone the context, and so is done with the method's transaction. */
  boolean bodyOver;

  /** What few attempts have. It is kept apart, so that a plain call needs no memory for it. */
  private @Nullable Details details;

  /** Not volatile: a periodic check that reads a stale value sees the new one on its next run. */
  private @Nullable Stage waitsIn;

  /** Of the latest hand-over by a thread that must not run the body. Only it needs to see this. */
  private @Nullable Bar bar;

  /** Whether a timeout, a shutdown or {@code cancel(true)} wants the work to stop. */
  private volatile boolean stopRequested;

  /** The future that the method returned, if that was not complete. */
  private volatile @Nullable Future<?> returned;

  /** What the method returned, and later the value that this came to. */
  @Nullable Object result;

  Attempt(Call call, int number) {
    this.call = call;
    if (number > 1) {
      details().number = number;
      admitted = true; // A retry is never refused for a full queue.
    }
  }

  private Details details() {
    if (details == null) {
      details = new Details();
    }
    return details;
  }

  public Call call() {
    return call;
  }

  public boolean isFirst() {
    return number() == 1;
  }

  /** Counts from 1. */
  public int number() {
    Details known = details;
    return known == null ? 1 : known.number;
  }

  // On its way to the executor.

  /** The attempt has been counted against its executor's {@code queue-size}. */
  public void admit() {
    admitted = true;
  }

  @Override
  public boolean isAdmitted() {
    return admitted;
  }

  /** Notes the stage that keeps the attempt for now. */
  public void waitIn(@Nullable Stage stage) {
    waitsIn = stage;
  }

  public boolean waitsIn(Stage stage) {
    return waitsIn == stage;
  }

  /** The stage that keeps the attempt. There must be one. */
  public Stage keeper() {
    return requireNonNull(waitsIn);
  }

  /** What the attempt waits for, if it has not started. */
  public Stage.Wait waitsFor() {
    Stage stage = waitsIn;
    Stage.Wait wait = stage == null ? Stage.Wait.THREAD : stage.waitsFor();
    return switch (wait) {
      case PERMIT, RATE, THREAD -> call.plan.isPaused() ? Stage.Wait.PAUSE : wait;
      default -> wait;
    };
  }

  /** How long it has yet to wait, if it waits for a set time. */
  public Optional<Duration> timeLeft() {
    Stage stage = waitsIn;
    return stage == null ? Optional.empty() : stage.timeLeft(this);
  }

  /** Its wait for a set time is over. */
  public void becameDue() {
    details().dueSince = System.nanoTime();
  }

  /** For how long it could have run, leaving out a wait for a set time. */
  public Duration timeSinceDue() {
    Details known = details;
    return known == null || known.dueSince == 0
        ? call.age()
        : Duration.ofNanos(System.nanoTime() - known.dueSince);
  }

  /** Gives back what this waiting attempt holds of a stage and of those that follow it. */
  public void leave(Stage first) {
    new Chain(first).released(this);
  }

  /** Passes the attempt to the next stage after its caller has moved on. Never blocks or throws. */
  public void handOver(Stage next) {
    waitsIn = null;
    try {
      if (!isEnded()) {
        next.accept(this, false);
        call.checkThatItCanStart();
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
    Bar own = new Bar();
    bar = own;
    handOver(next);
    boolean taken = own.thread != null || !isWaiting();
    own.thread = null;
    return taken;
  }

  /**
   * Like {@link #handOver}, but a callback thread runs the body if the executor will use this one.
   */
  public void handOverWithoutRunning(Stage next) {
    if (!handOverToAnotherThread(next)) {
      call.services().callbacks().execute(this);
    }
  }

  /**
   * Gives this waiting attempt to a newer call, with its turn in every queue. Its own call is
   * merged.
   *
   * @return false if the attempt has started, or its call has ended
   */
  boolean moveTo(Call newer) {
    if (!freeze()) {
      return false;
    }
    Call older = call;
    call = newer; // Before the older call ends, so that no stage takes the attempt for ended.
    boolean moved = older.claimAsMerged();
    if (moved) {
      newer.adopt(this);
    } else {
      call = older;
    }
    unfreeze();
    return moved;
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
  public void reject(Throwable cause) {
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
    Bar latest = bar;
    if (latest != null && latest.thread == Thread.currentThread()) {
      latest.thread = null;
      return;
    }
    Pausable gate = call.plan.stages.gate;
    if (gate != null && gate.takeBack(this)) {
      return;
    }
    if (isFirst()) {
      call.noteStartTime();
    }
    if (!start()) {
      return;
    }
    try {
      Body.runInFrame(this);
    } catch (OutOfMemoryError | InternalError outsideTheBody) {
      holdOffInterrupts();
      OutOfMemory.retry(FAIL, this, outsideTheBody);
    } finally {
      forgetWorker();
      call.attemptOver();
    }
  }

  /** Runs the body even on a thread that is committing, as a test that runs calls inline wants. */
  public void runOnAnyThread() {
    bar = null;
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

  /** Gives the attempt a time limit. Call it on the worker, before the method runs. */
  public RunLimit limitTime() {
    RunLimit limit = new RunLimit(this);
    details().limit = limit;
    return limit;
  }

  @Nullable RunLimit limit() {
    Details known = details;
    return known == null ? null : known.limit;
  }

  /** Whether the attempt is within its time limit. If so, that can no longer make it fail. */
  public boolean finishInTime() {
    RunLimit limit = limit();
    return limit == null || limit.finishInTime();
  }

  /** Undoes {@link #finishInTime}, because the worker has more to do after a transaction. */
  public void resumeTimeLimit() {
    RunLimit limit = limit();
    if (limit != null) {
      limit.resumeAfterCommit();
    }
  }

  /** Notes what the body says of its progress. Call it on the worker. */
  public void report(Progress progress) {
    details().progress = progress;
  }

  public @Nullable Progress progress() {
    Details known = details;
    return known == null ? null : known.progress;
  }

  /** Takes over the failures that came before the given attempt. */
  void inherit(Attempt failed) {
    EarlierFailure earlier = failed.lastFailure();
    details().earlierFailure = earlier == null ? null : earlier.latest(EarlierFailure.KEPT - 1);
  }

  /** Notes what the attempt before this one failed with. */
  public void follows(String failure) {
    details().earlierFailure =
        new EarlierFailure(number() - 1, System.currentTimeMillis(), failure, lastFailure());
  }

  private @Nullable EarlierFailure lastFailure() {
    Details known = details;
    return known == null ? null : known.earlierFailure;
  }

  /** That failure, quoted for a message. */
  public Optional<String> earlierFailure() {
    return Optional.ofNullable(lastFailure()).map(last -> Names.quote(last.error()));
  }

  public List<CallInfo.Failure> earlierFailures() {
    return Optional.ofNullable(lastFailure()).map(EarlierFailure::oldestFirst).orElse(List.of());
  }

  /** The stack trace of the last of those. It may be that of another call that failed alike. */
  public Optional<String> lastStackTrace() {
    return Optional.ofNullable(lastFailure())
        .flatMap(last -> call.plan.stages.stackTraceOf(last.error()));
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
    Call own = call;
    return own.isEnded() && own == call;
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

  /** Each hand-over has its own, since the next one may begin on another thread before it ends. */
  private static final class Bar {
    @Nullable Thread thread = Thread.currentThread();
  }

  private static final class Details {
    int number = 1;
    long dueSince;
    volatile @Nullable EarlierFailure earlierFailure;
    volatile @Nullable RunLimit limit;
    volatile @Nullable Progress progress;
  }
}
