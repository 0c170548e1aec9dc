package io.github.cdiasync.durable.internal.store;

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
 * join only at the final flush. If the store joined at the call, it would commit first, and the
 * body could run before its caller's data is visible.
 */
public final class CommitQueue<T> {
  private final Outbox<T> outbox;
  private final Transactions transactions;
  private final Map<Object, Batch> open = new ConcurrentHashMap<>();

  public CommitQueue(Outbox<T> outbox, Transactions transactions) {
    this.outbox = outbox;
    this.transactions = transactions;
  }

  /** Adds the call to this thread's open transaction. */
  public void add(T call) {
    Object transaction = requireNonNull(transactions.key());
    Batch existing = open.get(transaction);
    if (existing != null && existing.add(call)) {
      return;
    }
    outbox.checkForTransaction();
    Batch batch = new Batch(transaction, call);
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
    private final List<T> calls = new ArrayList<>();
    private boolean closed;
    private volatile List<T> sent = List.of();
    private volatile @Nullable Thread interrupted;

    Batch(Object transaction, T first) {
      this.transaction = transaction;
      calls.add(first);
    }

    synchronized boolean add(T call) {
      return !closed && calls.add(call);
    }

    /** Returns the calls that are not yet sent. A second call returns none. */
    synchronized List<T> close() {
      open.remove(transaction, this);
      closed = true;
      List<T> unsent = List.copyOf(calls);
      calls.clear();
      return unsent;
    }

    /**
     * JPA may have registered its flush after this synchronization. One that is registered during
     * the commit runs after all the others, so this registers a second one that does the sending.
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
      if (Thread.interrupted()) { // It would also break the store's part of the commit.
        interrupted = Thread.currentThread();
      }
      try {
        sent = close();
        outbox.sendInTransaction(sent);
      } catch (StoreFailure failure) {
        if (outbox.isInterrupt(failure)) {
          interrupted = Thread.currentThread();
        }
        throw new StoreFailure("A durable call could not be sent with its transaction", failure);
      }
    }

    void ended(State state) {
      try {
        List<T> unsent = close();
        if (state == State.COMMITTED) {
          outbox.committed(sent);
        }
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
