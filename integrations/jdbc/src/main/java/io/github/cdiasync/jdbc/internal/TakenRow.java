package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.Async;
import io.github.cdiasync.durable.internal.delivery.Disposition;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.delivery.TakenCall;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.internal.text.Log;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Takes one claimed row through its attempt, until its outcome is in the database. */
final class TakenRow implements TakenCall {
  private static final Duration UNKNOWN_DELAY = Duration.ofMinutes(1);
  private static final long WRITE_AGAIN_MILLIS = 1000;

  private final ClaimedRow row;
  private final DurableMethod method;
  private final Outcomes outcomes;
  private final Completions completions;
  private final Enlistment enlistment;
  private final CountDownLatch stopping;
  private volatile boolean committedWithTheBody;

  TakenRow(
      ClaimedRow row,
      DurableMethod method,
      Outcomes outcomes,
      Completions completions,
      Enlistment enlistment,
      CountDownLatch stopping) {
    this.row = row;
    this.method = method;
    this.outcomes = outcomes;
    this.completions = completions;
    this.enlistment = enlistment;
    this.stopping = stopping;
  }

  void run(DurableDelivery delivery) {
    if (row.hasEnded()) {
      tidy();
      return;
    }
    Disposition outcome =
        row.cancelled()
            ? Disposition.DONE
            : stopping.getCount() == 0 ? Disposition.RELEASE : delivery.deliver(this);
    Thread.interrupted(); // The body may have run on this thread, and left an interrupt.
    if (committedWithTheBody) {
      if (outcome.failure() != null) {
        Log.warn(
            "The " + row + " failed after its transaction had committed, so it is not tried again",
            outcome.failure());
      }
    } else if (outcome.kind() == Disposition.Kind.DONE
        && method.options().whenBusy() == Async.WhenBusy.QUEUE) {
      persistently(
          () -> {
            completions.complete(row);
            return true;
          });
      return;
    } else if (outcome.failure() != null && persistently(() -> outcomes.isCancelled(row))) {
      persistently(() -> outcomes.write(row, Disposition.DONE));
    } else {
      boolean stored = persistently(() -> outcomes.write(row, outcome));
      (stored ? outcome.onStored() : outcome.onNotStored()).run();
    }
    if (row.key() != null || outcome.kind() == Disposition.Kind.DEAD_LETTER) {
      tidy();
    }
  }

  private void tidy() {
    persistently(
        () -> {
          outcomes.tidy(row, method);
          return true;
        });
  }

  /** Keeps the claim through an outage, so that work which is done need not be repeated. */
  private boolean persistently(BooleanSupplier write) {
    for (boolean first = true; ; first = false) {
      try {
        return write.getAsBoolean();
      } catch (StoreFailure failure) {
        if (first) {
          Log.warn(
              "The outcome of the "
                  + row
                  + " cannot be written, and this node keeps trying: "
                  + failure.getMessage());
        }
        if (!pause(first ? 0 : WRITE_AGAIN_MILLIS)) {
          return false;
        }
      }
    }
  }

  /**
   * Completing the call locks its row, and this node's heartbeats and any cancel wait for that
   * lock. So it comes after JPA's flush, which may take long.
   */
  @Override
  public void beforeCommit() {
    if (enlistment.joinBody(method)) {
      enlistment.afterCommit(() -> committedWithTheBody = true);
      enlistment.afterFlush(this::complete);
    }
  }

  private void complete() {
    if (!outcomes.completeUnlessCancelled(row)) {
      throw new IllegalStateException(
          "The "
              + row
              + " is rolled back: it was cancelled, or this node was silent for cdi-async.jdbc.node-timeout, and the call was taken from it");
    }
  }

  @Override
  public @Nullable String text() {
    return row.text();
  }

  @Override
  public int attempt() {
    return Math.max(0, Math.min(row.earlierAttempts(), Integer.MAX_VALUE - 1)) + 1;
  }

  @Override
  public boolean isListed() {
    return true;
  }

  @Override
  public long cutOffs() {
    return row.cutOffs();
  }

  /** Such a call is never given up, since a later release may be able to run it. */
  @Override
  public Disposition whenUnknown(String what, String why) {
    return Disposition.of(Disposition.Kind.UNKNOWN, attempt(), UNKNOWN_DELAY)
        .whenStored(() -> Log.warn(what + " is left for another node: " + why));
  }

  @Override
  public boolean pause(long millis) {
    try {
      return !stopping.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException cutShort) {
      return stopping.getCount() > 0;
    }
  }
}
