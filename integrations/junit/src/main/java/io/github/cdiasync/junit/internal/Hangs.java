package io.github.cdiasync.junit.internal;

import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.text.Log;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.function.Executable;

/** Frees a test that is stuck on a call, and makes it fail with the report of that moment. */
final class Hangs {
  private final Set<Call> givenUp = ConcurrentHashMap.newKeySet();
  private @Nullable Thread guarded;
  private @Nullable AssertionError report;

  boolean hasGivenUp() {
    return !givenUp.isEmpty();
  }

  boolean isGivenUp(Call call) {
    return givenUp.contains(call);
  }

  /** Whether the test's code is in a wait that has no time limit. */
  synchronized boolean testWaitsForEver() {
    return guarded != null && guarded.getState() == Thread.State.WAITING;
  }

  /** Cancels the calls, since an interrupt does not end {@code join()}. */
  void giveUp(List<Call> calls) {
    synchronized (this) {
      givenUp.addAll(calls);
    }
    // The waiting ones first, so that none takes the thread of one that is interrupted.
    calls.stream().filter(Call::isWaiting).forEach(call -> call.cancel(true));
    calls.forEach(call -> call.cancel(true));
  }

  /** Called by the watchdog. */
  void found(String text, List<Call> calls) {
    AssertionError hang = new AssertionError(text);
    synchronized (this) {
      if (calls.stream().anyMatch(this::isGivenUp)) {
        return; // The test's own wait ran out first, and the text may describe its cancelling.
      }
      if (report == null) {
        report = hang;
      }
      if (guarded != null) {
        hang.setStackTrace(guarded.getStackTrace());
        guarded.interrupt();
      }
    }
    Log.error(text, null); // The test's thread may never come back to say so.
    giveUp(calls);
  }

  synchronized Optional<AssertionError> takeReport() {
    Optional<AssertionError> taken = Optional.ofNullable(report);
    report = null;
    return taken;
  }

  /** Runs a test's code. If that hangs, the report replaces what freeing it made it throw. */
  void guard(Executable code) throws Throwable {
    Throwable thrown = null;
    setGuarded(Thread.currentThread());
    try {
      code.execute();
    } catch (Throwable failure) {
      thrown = failure;
    }
    setGuarded(null);
    Optional<AssertionError> hang = takeReport();
    if (hang.isPresent()) {
      Thread.interrupted();
      Optional.ofNullable(thrown).ifPresent(hang.get()::addSuppressed);
      throw hang.get();
    }
    if (thrown != null) {
      throw thrown;
    }
  }

  private synchronized void setGuarded(@Nullable Thread thread) {
    guarded = thread;
  }
}
