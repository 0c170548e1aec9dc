package io.github.cdiasync.internal.stages;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.cdiasync.internal.time.Deadline;
import java.time.Duration;
import java.util.Collections;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * Lets transactions that share a key release their calls in the order in which they began to
 * commit.
 *
 * <p>A database frees a transaction's locks before its thread hears of the commit, so the next
 * transaction may commit and hear of it first. That one then waits here. It holds no lock of the
 * database by then. Its own thread waits, so that this thread's later calls cannot overtake.
 */
final class CommitOrder {
  private final Duration longestWait;
  private final Queue<Commit> underWay = new ConcurrentLinkedQueue<>();

  /** Takes how long a commit may last before later ones stop waiting for it. */
  CommitOrder(Duration longestWait) {
    this.longestWait = longestWait;
  }

  /** One transaction's turn. */
  final class Turn {
    private final Set<Key> keys = ConcurrentHashMap.newKeySet();
    private final CountDownLatch over = new CountDownLatch(1);
    private volatile boolean queued;

    /** Tells whether this is the transaction's first key. */
    boolean add(KeyQueues queues, @Nullable Object key) {
      return keys.add(new Key(queues, key)) && keys.size() == 1;
    }

    /** The transaction has done all its work, and is about to commit. */
    void begin() {
      underWay.add(new Commit(this, Thread.currentThread(), Deadline.after(longestWait)));
      queued = true;
      if (over.getCount() == 0) { // A transaction that times out ends on another thread.
        end();
      }
    }

    void awaitEarlierOnes() {
      if (!queued) {
        return;
      }
      try {
        for (Commit other : underWay) {
          if (other.turn == this) {
            return;
          }
          // This thread may have run this transaction inside a callback of the other.
          if (other.thread != Thread.currentThread()
              && !Collections.disjoint(keys, other.turn.keys)) {
            boolean unused = other.turn.over.await(other.deadline.nanosLeft(), NANOSECONDS);
          }
        }
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
      }
    }

    /** The transaction's calls are released. It may be called again. */
    void end() {
      over.countDown();
      if (queued) {
        queued = false;
        underWay.removeIf(commit -> commit.turn == this);
      }
    }
  }

  private record Key(KeyQueues queues, @Nullable Object value) {}

  private record Commit(Turn turn, Thread thread, Deadline deadline) {}
}
