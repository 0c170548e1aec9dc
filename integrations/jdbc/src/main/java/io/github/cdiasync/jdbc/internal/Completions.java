package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.durable.internal.store.StoreFailure;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Completes the calls that succeed at the same time together, since a commit costs the database
 * more than a row. One thread writes for all that wait, so a call that is alone does not wait at
 * all.
 */
final class Completions {
  private final Outcomes outcomes;
  private final Queue<Pending> waiting = new ConcurrentLinkedQueue<>();

  /** Its other fields are guarded by the lock of {@link Completions}. */
  private static final class Pending {
    final ClaimedRow row;
    boolean written;
    @Nullable StoreFailure failure;

    Pending(ClaimedRow row) {
      this.row = row;
    }
  }

  Completions(Outcomes outcomes) {
    this.outcomes = outcomes;
  }

  /**
   * Returns when {@link Outcomes#completeAll} has had the row. It may be repeated after a failure.
   */
  void complete(ClaimedRow row) {
    Pending own = new Pending(row);
    waiting.add(own);
    synchronized (this) {
      if (!own.written && own.failure == null) {
        writeAll();
      }
      if (!own.written) {
        throw Objects.requireNonNullElseGet(
            own.failure, () -> new StoreFailure("another call's thread failed to write it", null));
      }
    }
  }

  private void writeAll() {
    List<Pending> all = Stream.generate(waiting::poll).takeWhile(Objects::nonNull).toList();
    try {
      outcomes.completeAll(all.stream().map(pending -> pending.row).toList());
      all.forEach(pending -> pending.written = true);
    } catch (StoreFailure failure) {
      all.forEach(pending -> pending.failure = failure);
    }
  }
}
