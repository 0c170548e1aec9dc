package io.github.cdiasync.junit.internal;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.internal.call.Call;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fails a test whose calls hang, or fail when it does not expect that. */
record FailureVerifier(TestSession session) {
  /** Leaves no call in flight, and throws what is wrong or adds it to the test's own failure. */
  void settle(Optional<Throwable> testFailure) {
    List<AssertionError> problems = new ArrayList<>();
    Optional<AssertionError> ownWait = Optional.empty();
    boolean leftOpen = session.transactions.rollBackAll();
    if (testFailure.isEmpty()) {
      if (leftOpen) {
        problems.add(
            new AssertionError(
                "The test left its stand-in transaction open. Call commit() or rollback()."));
      }
      try {
        new TestControl(session).awaitIdle();
      } catch (AssertionError hang) {
        ownWait = Optional.of(hang);
      }
    }
    // A test that has failed may never open the latch that its calls wait for.
    List<Call> left = session.inFlight();
    if (testFailure.isPresent() && !left.isEmpty()) {
      problems.add(new AssertionError("The test ended with " + session.callReport.of(left)));
    }
    session.hangs.giveUp(left);
    session.open().forEach(notYetDue -> notYetDue.cancel(false));
    // Both can run out at once. The watchdog's report was then written before any cancelling.
    Optional<AssertionError> watchdogs = session.hangs.takeReport();
    (watchdogs.isPresent() ? watchdogs : ownWait).ifPresent(hang -> problems.add(0, hang));
    session.tracker.takeUnexpected().forEach(failure -> problems.add(unexpected(failure)));
    if (testFailure.isPresent()) {
      problems.forEach(testFailure.get()::addSuppressed);
    } else if (!problems.isEmpty()) {
      problems.stream().skip(1).forEach(problems.get(0)::addSuppressed);
      throw problems.get(0);
    }
  }

  private static AssertionError unexpected(AsyncFailure failure) {
    return new AssertionError(
        failure.call()
            + " failed with "
            + failure.cause()
            + ". If that is intended, call AsyncTestControl.expectFailure.",
        failure.cause());
  }

  /** What may be holding the test up. */
  Optional<?> suspect() {
    List<Call> calls = suspects();
    return calls.isEmpty() ? failureAwaitedInVain() : Optional.of(calls.get(0));
  }

  /** A test that waits with no limit may be waiting for a call that is not yet due. */
  private List<Call> suspects() {
    List<Call> calls = session.inFlight();
    return calls.isEmpty() && session.hangs.testWaitsForEver() ? session.open() : calls;
  }

  /** A call that has failed never gives the signal that its test may be waiting for. */
  private Optional<AsyncFailure> failureAwaitedInVain() {
    return session.hangs.testWaitsForEver()
        ? session.tracker.find(Throwable.class)
        : Optional.empty();
  }

  /** Frees the test, since the same thing has held it up for its whole timeout. */
  void hung() {
    List<Call> calls = suspects();
    if (calls.isEmpty()) {
      failureAwaitedInVain()
          .ifPresent(failure -> session.hangs.found(tooLongAfter(failure), calls));
    } else {
      session.hangs.found(session.tooLong(session.callReport.of(calls)), calls);
    }
  }

  private String tooLongAfter(AsyncFailure failure) {
    return session.tooLong(
        "the test still waiting, after " + failure.call() + " failed with " + failure.cause());
  }
}
