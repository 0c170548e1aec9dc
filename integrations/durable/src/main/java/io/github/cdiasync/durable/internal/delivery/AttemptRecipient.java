package io.github.cdiasync.durable.internal.delivery;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Recipient;
import io.github.cdiasync.internal.text.Log;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Gets the outcome of one attempt from the engine, and passes it to the store's waiting thread. */
final class AttemptRecipient implements Recipient {
  private static final long POLL_MILLIS = 100;

  /** How many polls an interrupted body may take to return, before a warning is logged. */
  private static final int POLLS_TO_WARN = 10;

  final DurableAttempt attempt;
  final TakenCall taken;
  private final CompletableFuture<Result> result = new CompletableFuture<>();
  private volatile boolean timedOut;

  AttemptRecipient(DurableAttempt attempt, TakenCall taken) {
    this.taken = taken;
    this.attempt = attempt;
  }

  @Override
  public void deliver(Call call) {
    timedOut = call.ending().outcome() == AsyncOutcome.TIMED_OUT;
  }

  @Override
  public void finished(Call call) {
    result.complete(new Result(call.ending().outcome(), call.failure()));
  }

  /** Ends an attempt that went wrong outside the engine, unless it has a result already. */
  void fail(AsyncOutcome outcome, Throwable failure) {
    result.complete(new Result(outcome, failure));
  }

  /** Waits until the body and its transaction are over, or until shutdown has given up on them. */
  Result await(BooleanSupplier abandoned) {
    for (int pollsSinceTimeout = 0; !result.isDone(); ) {
      try {
        return result.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (InterruptedException | ExecutionException | TimeoutException notYet) {
        // An interrupt does not end the wait: releasing the call now could run it twice at once.
        if (abandoned.getAsBoolean()) {
          result.complete(new Result(AsyncOutcome.SHUTDOWN, null));
        } else if (timedOut && ++pollsSinceTimeout == POLLS_TO_WARN) {
          Log.warn(
              ("The " + attempt + " has timed out, and its body ignores the interrupt. It holds a")
                  + " consumer, and is not tried again, until it returns. Give its blocking"
                  + " operations a time limit of their own.");
        }
      }
    }
    return result.join();
  }

  record Result(AsyncOutcome outcome, @Nullable Throwable failure) {
    boolean neverRan() {
      return outcome == AsyncOutcome.REJECTED || outcome == AsyncOutcome.DROPPED;
    }
  }
}
