package io.github.cdiasync.internal.engine;

import io.github.cdiasync.internal.context.ContextualFuture;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.OutOfMemory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The innermost task of a call: runs the method, and turns what came of it into an ending. */
public final class Body implements Runnable {
  private static final BiConsumer<Body, Throwable> REPORT = Body::report;

  private final Call call;
  final Invocation invocation;

  // Only the worker touches these.
  private boolean ran;
  private boolean reported;
  private @Nullable Throwable failure;
  boolean failedCallersFuture;

  /** What the method returned, and later the value that this came to. */
  private @Nullable Object result;

  /** This body inside the application's decorators. */
  Runnable decorated = this;

  /** Whether a timeout, a shutdown or {@code cancel(true)} wants the work to stop. */
  volatile boolean stopRequested;

  private volatile @Nullable Future<?> pending;

  Body(Call call, Invocation invocation) {
    this.call = call;
    this.invocation = invocation;
  }

  /** Says, from inside the interceptors, that the method is over and must not be interrupted. */
  public void holdOffInterrupts() {
    call.bodyReturned();
  }

  /** Undoes {@link #holdOffInterrupts}, since an interceptor further out may try again. */
  public void allowInterrupts() {
    call.bodyResumed();
  }

  /** Puts the context in place, runs the decorators around {@link #run}, and undoes it all. */
  void runInContext() {
    try {
      call.context.runBody(decorated, call.isOnCaller());
      if (!ran && !call.isEnded()) {
        failure =
            new IllegalStateException(
                "An AsyncTaskDecorator returned without running the task of "
                    + call
                    + ". It must run the task, or throw.");
      }
    } catch (Throwable aroundBody) {
      if (failure == null) {
        failure = aroundBody;
      } else {
        call.plan.engine.failureLog.error(
            "Undoing the context of " + call + " failed too", aroundBody);
      }
    } finally {
      call.bodyReturned();
      conclude();
    }
  }

  @Override
  public void run() {
    if (ran || call.runningOn() != Thread.currentThread()) {
      throw new IllegalStateException(
          "An AsyncTaskDecorator must run the task of " + call + " once, on the worker's thread.");
    }
    ran = true;
    if (call.isEnded()) {
      call.bodyReturned();
      return;
    }
    TransactionIsolation transactions = call.plan.context.transactions();
    boolean inDecoratorsTransaction = transactions.inTransaction();
    proceed();
    call.bodyReturned();
    if (!inDecoratorsTransaction && transactions.inTransaction()) {
      rollBackLeftover(transactions);
    }
    if (failure != null && call.future == null) {
      OutOfMemory.retry(REPORT, this, failure);
    }
  }

  private void report(Throwable thrown) {
    Ending how = Ending.failed(thrown);
    reported = reported || call.claim(how, false);
    if (reported) {
      call.plan.engine.failures.report(call, how);
    }
  }

  private void proceed() {
    try {
      result = call.plan.conventions.proceed(invocation, call.future);
      if (result instanceof Future<?> plain && !(result instanceof CompletionStage)) {
        // Such a future offers no callback, and EJB's AsyncResult allows nothing but get().
        pending = plain;
        result = CompletableFuture.completedFuture(Results.await(plain));
      }
    } catch (Throwable thrown) {
      failure = thrown;
    }
  }

  private void rollBackLeftover(TransactionIsolation transactions) {
    if (failure == null) {
      failure =
          new IllegalStateException(
              call
                  + " returned with its transaction still open, so that was rolled back."
                  + " Commit it before returning, or use @Transactional.");
    }
    transactions.rollBack();
  }

  private void conclude() {
    Object returned = result;
    result = null;
    if (reported) {
      call.deliver(false);
    } else if (failure != null) {
      cancelReturnedFutureIfAsked();
      fail(failure);
    } else if (call.future != null && (returned == call.future || failedCallersFuture)) {
      followOwn(call.future, returned);
    } else if (returned instanceof CompletionStage<?> stage) {
      follow(stage);
    } else {
      succeed(null);
    }
  }

  /** The method completes its caller's future itself. */
  private void followOwn(CallFuture<?> own, @Nullable Object returned) {
    if (returned != own && returned instanceof CompletionStage<?> other) {
      ContextualFuture.relay(
          other,
          (value, thrown) -> {
            if (thrown != null) {
              failedTooLate(own, thrown);
            }
          });
    }
    ContextualFuture.relay(
        own.follower(),
        (value, thrown) -> {
          if (!call.isEnded()) {
            stageEnded(value, thrown);
          }
        });
  }

  /** Logs a failure that the caller's future has no room for. */
  void failedTooLate(CallFuture<?> own, Throwable thrown) {
    if (!own.hasFailedWith(thrown)) {
      logLate(" failed after its future had been completed", Results.unwrap(thrown));
    }
  }

  private void follow(CompletionStage<?> stage) {
    try {
      if (stage.getClass() == CompletableFuture.class
          && stage instanceof CompletableFuture<?> done
          && done.isDone()
          && !done.isCompletedExceptionally()) {
        succeed(done.join());
        return;
      }
      if (stage instanceof Future<?> cancellable) {
        pending = cancellable;
        cancelReturnedFutureIfAsked();
      }
      if (stage instanceof CallFuture<?> ours) {
        Waits.follow(call, ours.call());
      }
      ContextualFuture.relay(stage, this::stageEnded);
    } catch (Throwable broken) {
      fail(broken);
    }
  }

  private void stageEnded(@Nullable Object value, @Nullable Throwable thrown) {
    call.awaiting = null;
    if (thrown == null) {
      result = value;
      call.endWithStage(Ending.SUCCEEDED);
    } else if (!call.endWithStage(Ending.failed(Results.unwrap(thrown)))) {
      logAfterEnding(Results.unwrap(thrown));
    }
  }

  private void succeed(@Nullable Object value) {
    result = value;
    call.end(Ending.SUCCEEDED);
  }

  /** The value of a call that has succeeded. Claiming that ending has made it visible. */
  @Nullable Object value() {
    return result;
  }

  void fail(Throwable thrown) {
    if (!call.end(Ending.failed(thrown))) {
      logAfterEnding(thrown);
    }
  }

  private void logAfterEnding(Throwable thrown) {
    logLate(" failed after it had timed out, been cancelled or been cut off", thrown);
  }

  private void logLate(String what, Throwable thrown) {
    if (stopRequested && Results.isSignOfStopping(thrown)) {
      Log.debug(call + what, thrown);
    } else {
      call.plan.engine.failureLog.warn(call + what, thrown);
    }
  }

  /** Runs after a stop is requested and after the body returns: the later one sees both. */
  void cancelReturnedFutureIfAsked() {
    Future<?> returned = pending;
    if (!stopRequested || returned == null) {
      return;
    }
    if (call.plan.engine.frames.isDeep()) {
      call.plan.engine.sendByCourier(() -> cancel(returned));
    } else {
      cancel(returned);
    }
  }

  private void cancel(Future<?> returned) {
    try {
      returned.cancel(true);
    } catch (RuntimeException unsupported) {
      Log.debug("The future that " + call + " returned cannot be cancelled", unsupported);
    }
  }
}
