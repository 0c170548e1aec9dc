package io.github.cdiasync.internal.call;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.context.CapturedContext;
import io.github.cdiasync.internal.stats.FailureLog;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fires and logs the failures of {@code void} calls. */
public final class Failures implements Recipient {
  private final FailureObservers observers;
  private final FailureQueue queue;
  private final Frames frames;
  private final FailureLog log;

  // Shutdown may cut off many calls, so it logs one summary with these.
  private final AtomicInteger handledAtShutdown = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> observerFailureAtShutdown =
      new AtomicReference<>();

  private volatile Consumer<AsyncFailure> unfiredFollower = failure -> {};

  public Failures(FailureObservers observers, FailureQueue queue, Frames frames, FailureLog log) {
    this.observers = observers;
    this.queue = queue;
    this.frames = frames;
    this.log = log;
  }

  /** Reports a failure for which the call's context is not in place. */
  @Override
  public void deliver(Call call) {
    if (!call.ending().needsAttention()) {
      return;
    }
    call.releaseIfReturned();
    inContext(call.context, call.isOnCaller(), call, call.ending().outcome(), () -> report(call));
  }

  /** Reports, on this thread, a failure of a scheduled run that nobody else would see. */
  public void reportRun(MethodPlan plan, AsyncCall run, Throwable cause) {
    inContext(plan.usualContext, false, run, AsyncOutcome.FAILED, () -> report(run, cause, false));
  }

  /** If the context cannot be put in place, the report is made without it. */
  private void inContext(
      CapturedContext context,
      boolean onCaller,
      AsyncCall call,
      AsyncOutcome how,
      Runnable report) {
    AtomicBoolean reported = new AtomicBoolean();
    try {
      context.runOutsideBody(
          () -> {
            reported.set(true);
            report.run();
          },
          onCaller);
    } catch (Throwable noContext) {
      observerFailed(call, how, noContext);
      if (!reported.get()) {
        report.run();
      }
    }
  }

  /** Has the call delivered on another thread. If too many wait for that, it is only logged. */
  void deliverLater(Call call) {
    if (!queue.offer(call)) {
      call.services().callbacks().execute(() -> logOverflow(call));
    }
  }

  private void logOverflow(Call call) {
    Throwable cause = requireNonNull(call.failure());
    unfiredFollower.accept(new AsyncFailure(call, cause));
    log.error(
        call + " failed. Too many failures wait for slow observers, so no event is fired", cause);
    call.deliver(false);
  }

  /** Reports a failure on a thread that is in the call and has its context. Never throws. */
  void report(Call call) {
    Throwable cause = requireNonNull(call.failure());
    call.invocation.runObservers(
        () -> fire(call, call.ending().outcome(), cause, call.madeInFailureHandling));
  }

  /** Reports, on this thread, the last failure of a call that its store has given up. */
  public void report(AsyncCall call, Throwable cause, boolean madeInFailureHandling) {
    Frame frame = frames.enter(null, false);
    try {
      fire(call, AsyncOutcome.FAILED, cause, madeInFailureHandling);
    } finally {
      frames.exit(frame);
    }
  }

  private void fire(
      AsyncCall call, AsyncOutcome how, Throwable cause, boolean madeInFailureHandling) {
    boolean summarised = how == AsyncOutcome.SHUTDOWN;
    AsyncFailure event = new AsyncFailure(call, cause);
    if (madeInFailureHandling) {
      unfiredFollower.accept(event);
      if (!summarised) {
        log.error(call + " failed. A failure observer led to it, so no event is fired.", cause);
      }
      return;
    }
    Frame frame = requireNonNull(frames.current());
    frame.handlingFailure = true;
    guarded(call, how, () -> observers.notifySynchronous(event));
    if (event.isHandled() && summarised) {
      handledAtShutdown.incrementAndGet();
    } else if (!event.isHandled() && !summarised) {
      log.error(call + " failed", cause);
    }
    guarded(call, how, () -> observers.notifyAsynchronous(event));
    frame.handlingFailure = false;
  }

  private void guarded(AsyncCall call, AsyncOutcome how, Runnable notification) {
    try {
      notification.run();
    } catch (Throwable thrown) {
      observerFailed(call, how, thrown);
    }
  }

  private void observerFailed(AsyncCall call, AsyncOutcome how, Throwable thrown) {
    if (how == AsyncOutcome.SHUTDOWN) {
      observerFailureAtShutdown.compareAndSet(null, thrown);
    } else {
      log.error("An observer of AsyncFailure failed while it was told of " + call, thrown);
    }
  }

  /** Shows the one follower each failure for which no event is fired. */
  public void followUnfired(Consumer<AsyncFailure> follower) {
    unfiredFollower = follower;
  }

  /** How many of the calls that shutdown cut off an observer marked as handled. */
  public int handledAtShutdown() {
    return handledAtShutdown.get();
  }

  /** The first exception of an observer that was told of such a call. */
  public @Nullable Throwable observerFailureAtShutdown() {
    return observerFailureAtShutdown.get();
  }
}
