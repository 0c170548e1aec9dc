package io.github.cdiasync.jms.internal.broker;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.stages.Commits.State;
import io.github.cdiasync.internal.text.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the calls of a transaction, and sends them as the last step before its commit.
 *
 * <p>A transaction manager commits resources in the order in which they joined. JPA's database may
 * join only at the final flush. If the broker joined at the call, it would commit first, and the
 * body could run before its caller's data is visible.
 */
final class CommitQueue {
  private final Outbox outbox;
  private final Transactions transactions;
  private final Map<Object, Batch> open = new ConcurrentHashMap<>();

  CommitQueue(Outbox outbox, Transactions transactions) {
    this.outbox = outbox;
    this.transactions = transactions;
  }

  /** Adds the letter to this thread's open transaction. */
  void add(Letter letter) {
    Object transaction = requireNonNull(transactions.key());
    Batch existing = open.get(transaction);
    if (existing != null && existing.add(letter)) {
      return;
    }
    outbox.checkForTransaction();
    Batch batch = new Batch(transaction, letter);
    open.put(transaction, batch); // First, since a time-out may end the transaction at any time.
    try {
      transactions.afterCompletion(batch::ended);
      transactions.beforeCompletion(batch::sendLast);
    } catch (RuntimeException failure) {
      batch.close();
      throw failure;
    }
  }

  private final class Batch {
    private final Object transaction;
    private final List<Letter> letters = new ArrayList<>();
    private boolean closed;
    private volatile @Nullable Thread interrupted;

    Batch(Object transaction, Letter first) {
      this.transaction = transaction;
      letters.add(first);
    }

    synchronized boolean add(Letter letter) {
      return !closed && letters.add(letter);
    }

    /** Returns the letters, to the first that asks. */
    synchronized List<Letter> close() {
      open.remove(transaction, this);
      closed = true;
      List<Letter> unsent = List.copyOf(letters);
      letters.clear();
      return unsent;
    }

    /**
     * JPA may have registered its flush after this. What is registered during the commit runs last.
     */
    void sendLast() {
      try {
        transactions.beforeCompletion(this::send);
      } catch (IllegalStateException tooLateForThisManager) {
        send();
      }
    }

    /** An exception rolls the transaction back. */
    private void send() {
      if (Thread.interrupted()) { // It would also break the broker's part of the commit.
        interrupted = Thread.currentThread();
      }
      try {
        outbox.sendInTransaction(close());
      } catch (BrokerFailure failure) {
        if (SendFailures.isInterrupt(failure)) {
          interrupted = Thread.currentThread();
        }
        throw new BrokerFailure("A durable call could not be sent with its transaction", failure);
      }
    }

    void ended(State state) {
      try {
        List<Letter> unsent = close();
        if (state == State.COMMITTED && !unsent.isEmpty()) {
          Log.warn(
              "Durable calls are sent after their transaction has committed, so a crash now would"
                  + " lose them. The transaction manager did not run a synchronization that was"
                  + " registered during the commit. Use one that does, such as Narayana.");
          transactions.runOutside(() -> unsent.forEach(outbox::send));
        }
      } finally {
        Thread caller = interrupted;
        if (caller != null) {
          caller.interrupt();
        }
      }
    }
  }
}
