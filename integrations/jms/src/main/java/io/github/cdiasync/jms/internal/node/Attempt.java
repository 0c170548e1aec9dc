package io.github.cdiasync.jms.internal.node;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.call.Recipient;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.jms.internal.format.Envelope;
import jakarta.interceptor.InvocationContext;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One try at a call that has arrived. To the engine it is an ordinary call. */
final class Attempt implements Invocation, Recipient {
  private static final long LOOK_UP_MILLIS = 100;

  /** How many looks an interrupted body gets to unwind, before that is worth a warning. */
  private static final int LOOKS_TO_UNWIND = 10;

  final DurableMethod method;
  private final Envelope call;
  private final int number;
  private final CurrentCall current;
  private final AtomicReference<@Nullable Result> result = new AtomicReference<>();
  private final CountDownLatch over = new CountDownLatch(1);
  private @Nullable InvocationContext chain;
  private volatile boolean timedOut;

  Attempt(DurableMethod method, Envelope call, int number, CurrentCall current) {
    this.method = method;
    this.call = call;
    this.number = number;
    this.current = current;
  }

  /** Hands the rest of the interceptor chain to the method's executor. Never throws. */
  void submit(InvocationContext rest) {
    chain = rest;
    try {
      method.plan().call(this);
    } catch (RejectedExecutionException refusal) {
      finished(AsyncOutcome.REJECTED, refusal);
    } catch (RuntimeException | Error fromDecorator) {
      finished(AsyncOutcome.FAILED, fromDecorator);
    }
  }

  boolean wasSubmitted() {
    return chain != null;
  }

  @Override
  public @Nullable Object proceed() throws Exception {
    Runnable leave = current.enter(call, number);
    try {
      return requireNonNull(chain).proceed();
    } finally {
      leave.run();
    }
  }

  @Override
  public @Nullable Object[] arguments() {
    return requireNonNull(chain).getParameters();
  }

  @Override
  public Recipient recipient() {
    return this;
  }

  @Override
  public boolean followsFromFailureHandling() {
    return call.fromFailureObserver();
  }

  @Override
  public void deliver(Call run) {
    timedOut = run.ending().outcome() == AsyncOutcome.TIMED_OUT;
  }

  @Override
  public void finished(Call run) {
    finished(run.ending().outcome(), run.failure());
  }

  void finished(AsyncOutcome outcome, @Nullable Throwable failure) {
    result.compareAndSet(null, new Result(outcome, failure));
    over.countDown();
  }

  /** Waits until the body and its transaction are over, or until there is no more hope of that. */
  Result await(BooleanSupplier abandoned) {
    int looksSinceTimeout = 0;
    while (over.getCount() > 0) {
      try {
        if (over.await(LOOK_UP_MILLIS, TimeUnit.MILLISECONDS)) {
          break;
        }
        if (abandoned.getAsBoolean()) {
          finished(AsyncOutcome.SHUTDOWN, null);
        } else if (timedOut && ++looksSinceTimeout == LOOKS_TO_UNWIND) {
          Log.warn(
              "The "
                  + method.call(call.id())
                  + " has timed out, and its body ignores the interrupt. It holds a consumer, and"
                  + " is not tried again, until it returns. Give its blocking operations a time"
                  + " limit of their own.");
        }
      } catch (InterruptedException ignored) {
        // Giving the letter back now would let the call run twice at once.
      }
    }
    return requireNonNull(result.get());
  }

  record Result(AsyncOutcome outcome, @Nullable Throwable failure) {}
}
