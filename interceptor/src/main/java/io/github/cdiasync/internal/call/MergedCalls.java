package io.github.cdiasync.internal.call;

import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The calls that were replaced by one call, or skipped for it, and will have its outcome.
 *
 * <p>A merged call is closed at once. It is kept here only if its future or a listener waits for
 * it; otherwise it is just counted. The stage that owns this object guards it with its lock.
 */
public final class MergedCalls {
  private final Set<Call> kept = new LinkedHashSet<>();
  private long voidCalls;

  /** Whether anything waits to hear of the call's outcome. */
  public static boolean isObserved(Call call) {
    return call.future != null || call.notices != null;
  }

  /** Tells the listeners of a {@code void} call that is not kept that it has been dealt with. */
  public static void endEarly(Call merged) {
    merged.endMerged(Ending.SUCCEEDED, null);
  }

  public void add(Call merged, boolean keep) {
    merged.plan.counters.merged(!merged.neverStarted());
    voidCalls += merged.future == null ? 1 : 0;
    if (keep) {
      kept.add(merged);
    }
  }

  public void addAll(MergedCalls other) {
    kept.addAll(other.kept);
    voidCalls += other.voidCalls;
  }

  public boolean contains(Call call) {
    return kept.contains(call);
  }

  public boolean hasVoidCalls() {
    return voidCalls > 0;
  }

  public int kept() {
    return kept.size();
  }

  /** Gives every call the outcome of the one that ran instead. Runs users' code. */
  public void deliver(Call survivor) {
    survivor.releaseIfReturned(); // A callback may wait for the next call.
    Ending how = survivor.ending();
    survivor.plan.counters.mergedEnded(how.outcome(), voidCalls);
    for (Call call : kept) {
      call.endMerged(how, survivor.attempt().result);
    }
  }

  /** Completes a call's future during {@link #deliver}, if it is the survivor or is kept here. */
  public void deliverOutOfTurn(Call call, Call survivor) {
    if (call == survivor) {
      survivor.completeFuture();
    } else if (kept.contains(call)) {
      call.endMerged(survivor.ending(), survivor.attempt().result);
    }
  }
}
