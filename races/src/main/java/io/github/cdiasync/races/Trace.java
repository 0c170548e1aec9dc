package io.github.cdiasync.races;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.call.FailureObservers;
import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.call.MethodPlan;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call, and all that its caller, its body, the observers and a listener saw of it. */
final class Trace implements Invocation {
  static final AsyncCallListener LISTENER =
      new AsyncCallListener() {
        @Override
        public void submitted(AsyncCall call) {
          of(call).notices.add("submitted");
        }

        @Override
        public void started(AsyncCall call) {
          of(call).notices.add("started");
        }

        @Override
        public void retrying(AsyncCall call, int attempt, Throwable failure, Duration delay) {
          of(call).retries.incrementAndGet();
        }

        @Override
        public void ended(AsyncCall call, Ending ending) {
          of(call).ending = ending;
          of(call).notices.add("ended");
        }
      };

  static final FailureObservers OBSERVERS =
      new FailureObservers() {
        @Override
        public void notifySynchronous(AsyncFailure failure) {
          of(failure.call()).events.add(failure.cause());
        }

        @Override
        public void notifyAsynchronous(AsyncFailure failure) {}
      };

  private static final String VALUE = "value";

  private final Supplier<@Nullable Object> body;
  private final AtomicInteger retries = new AtomicInteger();
  private final AtomicInteger runs = new AtomicInteger();
  private final Queue<String> notices = new ConcurrentLinkedQueue<>();
  private final Queue<Throwable> events = new ConcurrentLinkedQueue<>();
  private volatile AsyncCallListener.@Nullable Ending ending;
  private volatile @Nullable CompletableFuture<?> future;
  private volatile @Nullable Object futureGave;
  private volatile boolean refused;

  private Trace(Supplier<@Nullable Object> body) {
    this.body = body;
  }

  /** A call that succeeds at once. */
  static Trace succeeding() {
    return succeeding(() -> {});
  }

  static Trace succeeding(Runnable first) {
    return returning(first, completedFuture(VALUE));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The engine takes it as an Object.
  static Trace returning(Runnable first, CompletableFuture<String> stage) {
    return new Trace(
        () -> {
          first.run();
          return stage;
        });
  }

  static Trace throwing(Runnable first) {
    return new Trace(
        () -> {
          first.run();
          throw new IllegalStateException("planned");
        });
  }

  /** A call whose first attempt throws, and whose second succeeds. */
  @SuppressWarnings("FutureReturnValueIgnored") // The engine takes it as an Object.
  static Trace failingOnce(Runnable first) {
    AtomicInteger attempts = new AtomicInteger();
    return new Trace(
        () -> {
          if (attempts.incrementAndGet() == 1) {
            first.run();
            throw new IllegalStateException("planned");
          }
          return completedFuture(VALUE);
        });
  }

  /** A repeated call that asks for another run. */
  static Trace repeating(Runnable first) {
    return new Trace(
        () -> {
          first.run();
          return null;
        });
  }

  static void complete(CompletableFuture<String> stage) {
    stage.complete(VALUE);
  }

  /** Makes the call. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback cannot fail.
  Trace on(MethodPlan method) {
    try {
      if (method.call(this) instanceof CompletableFuture<?> returned) {
        future = returned;
        returned.whenComplete((value, failure) -> futureGave = failure == null ? value : failure);
      }
    } catch (RejectedExecutionException refusal) {
      refused = true;
    }
    return this;
  }

  /** Cancels, and checks what the caller may count on once that returns. */
  void cancel(boolean interrupt) {
    CompletableFuture<?> open = requireNonNull(future);
    boolean cancelled = open.cancel(interrupt);
    check(open.isDone(), "the future was open after cancel");
    check(cancelled == open.isCancelled(), "cancel gave the wrong answer");
  }

  /** Whether the caller has been given a future that is not done. */
  boolean isOpen() {
    CompletableFuture<?> given = future;
    return given != null && !given.isDone();
  }

  boolean hasRun() {
    return runs.get() > 0;
  }

  int events() {
    return events.size();
  }

  boolean endedAs(AsyncOutcome outcome) {
    AsyncCallListener.Ending heard = ending;
    return heard != null && heard.outcome() == outcome;
  }

  /**
   * Checks that everybody saw the same, single outcome.
   *
   * @return that outcome, and "ran" if the method's own code did
   */
  String result() {
    if (refused && notices.isEmpty() && runs.get() == 0) {
      return "REJECTED"; // By an engine that had stopped, before it became a call.
    }
    AsyncCallListener.Ending heard = requireNonNull(ending, "the listener heard of no ending");
    String order = String.join(" ", notices);
    check(
        order.equals(heard.started() ? "submitted started ended" : "submitted ended"),
        "the listener heard: " + order);
    check(
        runs.get() <= (heard.started() ? 1 + retries.get() : 0),
        "the body ran too often, or unannounced");
    Throwable failure = heard.failure().orElse(null);
    if (future != null) {
      check(futureGave == (failure == null ? VALUE : failure), "the future gave " + futureGave);
    }
    boolean needsEvent =
        future == null && failure != null && !refused && !endedAs(AsyncOutcome.ROLLED_BACK);
    check(
        List.copyOf(events).equals(needsEvent ? List.of(failure) : List.of()),
        "the observers heard " + events);
    return heard.outcome() + (runs.get() == 0 ? "" : " ran");
  }

  static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }

  @Override
  public @Nullable Object proceed() {
    runs.incrementAndGet();
    return body.get();
  }

  @Override
  public @Nullable Object[] arguments() {
    return new Object[] {this};
  }

  private static Trace of(AsyncCall call) {
    return (Trace) requireNonNull(call.arguments().get(0));
  }
}
