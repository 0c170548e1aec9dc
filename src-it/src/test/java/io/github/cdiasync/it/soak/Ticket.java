package io.github.cdiasync.it.soak;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One call: what was drawn for it, and what was seen of it. It is checked, and forgotten, when both
 * the caller and the listener have their answer.
 */
final class Ticket {
  enum Observers {
    HANDLE,
    IGNORE,
    THROW,
    THROW_ASYNCHRONOUSLY
  }

  public final int key;
  final Books books;
  final Route route;
  final Fate fate;
  final Observers observers;
  final boolean cancelled;
  final boolean usesRequestScope;
  final CompletableFuture<Object> stage;

  final AtomicInteger runs = new AtomicInteger();
  final AtomicInteger events = new AtomicInteger();
  final AtomicInteger asynchronousEvents = new AtomicInteger();
  final AtomicInteger timesLogged = new AtomicInteger();
  volatile Throwable thrown;
  volatile Throwable eventCause;

  private final AtomicInteger answers = new AtomicInteger();
  private volatile Object callerGot;
  private volatile boolean refused;
  private volatile AsyncCallListener.Ending ending;

  Ticket(Books books, Route route, Fate fate, SplittableRandom random) {
    this.key = random.nextInt(Work.KEYS);
    this.books = books;
    this.route = route;
    this.fate = fate;
    this.observers = Observers.values()[random.nextInt(Observers.values().length)];
    boolean stuck = fate == Fate.BLOCKS || fate == Fate.NEVER_COMPLETES_ITS_STAGE;
    this.cancelled = !route.isVoid() && !(stuck && !route.isTimed()) && random.nextInt(12) == 0;
    this.usesRequestScope = random.nextInt(8) == 0;
    this.stage = fate == Fate.RETURNS_OPEN_STAGE ? new CompletableFuture<>() : null;
  }

  static Ticket of(AsyncCall call) {
    return (Ticket) call.arguments().get(0);
  }

  /** A failure that is meant to happen. */
  static final class Planned extends RuntimeException {
    private static final long serialVersionUID = 1;
    final transient Ticket ticket;

    Planned(Ticket ticket) {
      super("planned", null, false, false);
      this.ticket = ticket;
    }
  }

  static final class PlannedError extends Error {
    private static final long serialVersionUID = 1;
    final transient Ticket ticket;

    PlannedError(Ticket ticket) {
      super("planned", null, false, false);
      this.ticket = ticket;
    }
  }

  /** Notes the failure that this call should end with. */
  <T extends Throwable> T failWith(T failure) {
    thrown = failure;
    return failure;
  }

  /** The future's value or failure; null when a void method has returned. */
  void callerGot(Object result) {
    callerGot = result;
    answered();
  }

  void callerWasRefused() {
    refused = true;
    answered();
  }

  void listenerHeard(AsyncCallListener.Ending how) {
    ending = how;
    answered();
  }

  private void answered() {
    int count = answers.incrementAndGet();
    expect(count <= 2, "had a second outcome");
    if (count == 2 && ending != null) {
      check(ending.outcome(), ending.failure().orElse(null));
      books.close(ending.outcome().name());
    }
  }

  private void check(AsyncOutcome outcome, Throwable failure) {
    expect(isPossible(outcome, failure), "ended as " + outcome);
    expect(
        runs.get() <= (ending.started() ? route.maxAttempts() : 0),
        "ran too often, or unannounced");
    if (outcome == AsyncOutcome.FAILED && fate == Fate.THROWS) {
      expect(runs.get() == route.maxAttempts(), "failed before its last attempt");
    }
    if (!route.isVoid() && !refused) {
      expect(callerGot == (failure == null ? this : failure), "gave its caller another outcome");
    }
    int due = route.isVoid() && !refused && failure != null ? 1 : 0;
    expect(events.get() == due, "fired the wrong number of events");
    expect(asynchronousEvents.get() == due, "fired the wrong number of asynchronous events");
    expect(due == 0 || eventCause == failure, "fired an event with another cause");
    if (due == 1 && failure == thrown) {
      expect(
          timesLogged.get() == (observers == Observers.HANDLE ? 0 : 1),
          "was logged the wrong number of times");
    }
  }

  private boolean isPossible(AsyncOutcome outcome, Throwable failure) {
    if (refused) {
      return outcome == AsyncOutcome.REJECTED;
    }
    return switch (outcome) {
      case SUCCEEDED -> fate.succeeds() && runs.get() == 1;
      case FAILED ->
          fate == Fate.DECORATOR_SKIPS
              ? failure instanceof IllegalStateException
              : failure == thrown;
      case TIMED_OUT -> route.isTimed() && failure instanceof TimeoutException;
      case CANCELLED -> cancelled && failure instanceof CancellationException;
      case REJECTED -> route.name().matches("(LIMITED|KEYED).*");
      case SHUTDOWN, DROPPED -> books.isLastWave() && failure instanceof AsyncAbortedException;
      case ROLLED_BACK -> false;
    };
  }

  /** Whether anything has the right to interrupt this call. */
  boolean mayBeInterrupted() {
    return cancelled || route.isTimed() || books.isLastWave();
  }

  void expect(boolean holds, String otherwise) {
    if (!holds) {
      AsyncCallListener.Ending how = ending;
      books.fault(
          "A call "
              + otherwise
              + ": "
              + List.of(route, fate, observers)
              + (cancelled ? ", cancelled" : "")
              + (how == null ? "" : ", " + how.failure()));
    }
  }
}
