package io.github.cdiasync.internal.call;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.future.CallFuture;
import io.github.cdiasync.internal.future.Results;
import io.github.cdiasync.internal.jvm.OutOfMemory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A worker's stay in an attempt: it runs the method in its context, and reads the result. */
public final class Body extends Frame implements Runnable {
  private static final BiConsumer<Body, Throwable> REPORT = Body::report;

  final Attempt attempt;
  private final Call call;

  private boolean ran;
  private boolean reported;
  private boolean failedCallersFuture;
  private @Nullable Throwable failure;

  private Body(@Nullable Frame outer, Attempt attempt, Call call) {
    super(outer, call, call.madeInFailureHandling);
    this.attempt = attempt;
    this.call = call;
  }

  public Attempt attempt() {
    return attempt;
  }

  /** Runs an attempt that this thread has started. */
  static void runInFrame(Attempt attempt) {
    Call call = attempt.call();
    Frames frames = call.services().frames();
    Body body = new Body(frames.current(), attempt, call);
    frames.enter(body);
    try {
      if (attempt.isFirst()) {
        call.started();
      }
      body.runInContext();
      if (call.isEnded() && call.attempt() == attempt) {
        call.release(); // Another thread may still be busy with the delivery.
      } else {
        call.plan.stages.returned(attempt);
      }
    } finally {
      frames.exit(body);
    }
  }

  /** Puts the context in place, runs the decorators around {@link #run}, and undoes it all. */
  private void runInContext() {
    try {
      call.context.runBody(call.decorated == null ? this : call.decorated, call.isOnCaller());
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
        String message = "Undoing the context of " + call + " failed too";
        call.services().failureLog().error(message, aroundBody);
      }
    } finally {
      attempt.holdOffInterrupts();
      attempt.bodyOver = true;
      conclude();
    }
  }

  /** The task that decorators get. They wrap it once, and it serves every attempt of the call. */
  static void runFor(Call call) {
    for (Frame frame = call.services().frames().current(); frame != null; frame = frame.outer) {
      if (frame instanceof Body body && body.call == call && body.mayRun()) {
        body.run();
        return;
      }
    }
    throw new IllegalStateException(
        "An AsyncTaskDecorator must run the task of " + call + " once, on the worker's thread.");
  }

  private boolean mayRun() {
    return !ran && attempt.runningOn() != null;
  }

  /** Runs the method. The context is in place. */
  @Override
  public void run() {
    ran = true;
    if (call.isEnded()) {
      attempt.holdOffInterrupts();
      return;
    }
    TransactionIsolation transactions = call.plan.context.transactions();
    boolean inDecoratorsTransaction = transactions.inTransaction();
    proceed();
    attempt.holdOffInterrupts();
    if (!inDecoratorsTransaction && transactions.inTransaction()) {
      rollBackLeftover(transactions);
    }
    if (failure != null) {
      OutOfMemory.retry(REPORT, this, failure);
    }
  }

  private void proceed() {
    try {
      call.plan.stages.starting(attempt);
      Object returned = call.plan.conventions.proceed(call.invocation, call.future);
      if (returned instanceof Future<?> plain && !(returned instanceof CompletionStage)) {
        // Such a future offers no callback, and EJB's AsyncResult allows nothing but get().
        attempt.dependOn(plain);
        if (Results.isUnfinished(plain)) {
          attempt.resumeTimeLimit();
          if (attempt.isStopRequested()) {
            attempt.interrupt(); // The method may have swallowed the first interrupt.
          }
        }
        returned = CompletableFuture.completedFuture(Results.await(plain));
      }
      attempt.result = returned;
    } catch (Throwable thrown) {
      failure = thrown;
    }
  }

  /** The method has called {@code completeExceptionally} on its caller's future. */
  void failedOwnFuture(CallFuture<?> own, Throwable thrown, boolean first) {
    if (first) {
      failedCallersFuture = true;
      own.watchIfUnread(thrown); // The call may yet end in another way.
    } else {
      attempt.failedAfterCompleting(own, thrown);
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

  /** Failure observers get the body's own context, so they run before that is undone. */
  private void report(Throwable thrown) {
    if (call.recipient() instanceof Failures observers
        && attempt.finishInTime()
        && call.plan.stages.retrying(attempt, thrown) == null) {
      reported = reported || call.claim(Ending.failed(thrown), false);
      if (reported) {
        observers.report(call);
      }
    }
  }

  private void conclude() {
    Object returned = attempt.result;
    attempt.result = null;
    if (reported) {
      call.deliver(false);
    } else if (!attempt.finishInTime()) {
      timedOut(returned);
    } else if (failure != null) {
      attempt.cancelReturnedFutureIfAsked();
      attempt.fail(failure);
    } else if (call.future != null && (returned == call.future || failedCallersFuture)) {
      ReturnedStage.followOwn(attempt, call.future, returned);
    } else if (returned instanceof CompletionStage<?> stage) {
      ReturnedStage.follow(attempt, stage);
    } else if (returned instanceof Repetition stage) {
      call.repeat(attempt, stage);
    } else {
      attempt.succeed(null);
    }
  }

  private void timedOut(@Nullable Object returned) {
    if (returned instanceof Future<?> unwanted && returned != call.future) {
      attempt.dependOn(unwanted);
    }
    requireNonNull(attempt.limit()).timeOut();
    if (failure != null) {
      attempt.failedAfterEnding(failure);
    }
  }
}
