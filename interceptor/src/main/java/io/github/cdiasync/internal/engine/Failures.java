package io.github.cdiasync.internal.engine;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncOutcome;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fires and logs the failures of {@code void} calls. */
final class Failures {
  private final FailureObservers observers;
  private final Frames frames;
  private final FailureLog log;

  // Calls that shutdown cuts off may be many, so they share one summary.
  final AtomicInteger handledAtShutdown = new AtomicInteger();
  final AtomicReference<@Nullable Throwable> observerFailureAtShutdown = new AtomicReference<>();

  volatile Consumer<AsyncFailure> unfiredFollower = failure -> {};

  Failures(FailureObservers observers, Frames frames, FailureLog log) {
    this.log = log;
    this.observers = observers;
    this.frames = frames;
  }

  /** Reports a failure for which the call's context is not in place. */
  void reportOutsideBody(Call call, Ending how) {
    if (call.body.invocation.isAttempt()) {
      if (how.outcome() == AsyncOutcome.TIMED_OUT) {
        call.body.invocation.timedOut();
      }
      return;
    }
    AtomicBoolean reported = new AtomicBoolean();
    try {
      call.context.runOutsideBody(
          () -> {
            reported.set(true);
            report(call, how);
          },
          call.isOnCaller());
    } catch (Throwable noContext) {
      observerFailed(call, how.outcome(), noContext);
      if (!reported.get()) {
        report(call, how);
      }
    }
  }

  /** Logs a failure whose event finds no room in the {@link FailureQueue}. */
  void reportOverflow(Call call, Ending how) {
    Throwable cause = requireNonNull(how.failure());
    call.addCallSite(cause);
    unfiredFollower.accept(new AsyncFailure(call, cause));
    log.error(
        call + " failed. Too many failures wait for slow observers, so no event is fired", cause);
  }

  /** Reports a failure on a thread that is in the call. Never throws. */
  void report(Call call, Ending how) {
    Throwable cause = requireNonNull(how.failure());
    call.addCallSite(cause);
    if (!call.body.invocation.isAttempt()) {
      call.body.invocation.report(
          () -> report(call, how.outcome(), cause, call.madeInFailureHandling));
    }
  }

  /** The same on a thread that is in any frame. */
  void report(AsyncCall call, AsyncOutcome how, Throwable cause, boolean madeInFailureHandling) {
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
}
