package io.github.cdiasync.junit.internal;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.internal.call.Ending;
import jakarta.annotation.Priority;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Knows where each open call was made, and which failures the test has not expected yet. */
@Priority(Integer.MAX_VALUE) // When it hears of a call's end, the application's listeners have.
final class Tracker implements AsyncCallListener {
  private final Map<AsyncCall, Throwable> open = new ConcurrentHashMap<>();
  private final Queue<AsyncFailure> unexpected = new ConcurrentLinkedQueue<>();

  @Override
  public void submitted(AsyncCall call) {
    open.put(call, new Throwable());
  }

  @Override
  public void ended(AsyncCall call, Ending ending) {
    open.remove(call);
  }

  void failed(AsyncFailure failure) {
    unexpected.add(failure);
  }

  /** Whether the call's outcome has yet to reach its future, observers and listeners. */
  boolean isOpen(AsyncCall call) {
    return open.containsKey(call);
  }

  Optional<StackTraceElement[]> siteOf(AsyncCall call) {
    return Optional.ofNullable(open.get(call)).map(Throwable::getStackTrace);
  }

  Optional<AsyncFailure> find(Class<? extends Throwable> type) {
    return unexpected.stream().filter(failure -> type.isInstance(failure.cause())).findFirst();
  }

  void expect(AsyncFailure failure) {
    unexpected.remove(failure);
  }

  List<AsyncFailure> takeUnexpected() {
    List<AsyncFailure> taken = new ArrayList<>();
    for (AsyncFailure next = unexpected.poll(); next != null; next = unexpected.poll()) {
      taken.add(next);
    }
    return taken;
  }
}
