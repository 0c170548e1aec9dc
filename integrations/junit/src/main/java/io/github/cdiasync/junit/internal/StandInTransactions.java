package io.github.cdiasync.junit.internal;

import io.github.cdiasync.internal.stages.Commits;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Transactions that hold {@code afterCommit} calls and do nothing else. */
final class StandInTransactions implements Commits {
  private final Map<Thread, Transaction> open = new ConcurrentHashMap<>();

  private volatile boolean adopted;

  /** Says that the container has no transactions but these. */
  void adopt() {
    adopted = true;
  }

  void begin() {
    if (!adopted) {
      throw new IllegalStateException(
          "This container has real transactions. Begin one with UserTransaction or @Transactional.");
    }
    if (open.putIfAbsent(Thread.currentThread(), new Transaction()) != null) {
      throw new IllegalStateException(
          "This thread's stand-in transaction is still open. Call commit() or rollback() first.");
    }
  }

  void end(State how) {
    Transaction ended = open.remove(Thread.currentThread());
    if (ended == null) {
      throw new IllegalStateException(
          "This thread has no stand-in transaction. Call begin() first.");
    }
    ended.tell(how);
  }

  boolean holdsCalls() {
    Transaction own = open.get(Thread.currentThread());
    return own != null && !own.actions.isEmpty();
  }

  /** Rolls back what any thread has left open, and tells whether there was any. */
  boolean rollBackAll() {
    List<Transaction> left = List.copyOf(open.values());
    open.clear();
    left.forEach(transaction -> transaction.tell(State.ROLLED_BACK));
    return !left.isEmpty();
  }

  /** Runs a call on this thread as a worker would: outside the thread's transaction. */
  void runOutside(Runnable call) {
    Transaction suspended = open.remove(Thread.currentThread());
    try {
      call.run();
    } finally {
      if (suspended != null) {
        open.put(Thread.currentThread(), suspended);
      }
    }
  }

  @Override
  public State state() {
    return key() == null ? State.COMMITTED : State.OPEN;
  }

  @Override
  public @Nullable Object key() {
    return open.get(Thread.currentThread());
  }

  @Override
  public void afterCompletion(Consumer<State> action) {
    Objects.requireNonNull(open.get(Thread.currentThread())).actions.add(action);
  }

  private static final class Transaction {
    final List<Consumer<State>> actions = new CopyOnWriteArrayList<>();

    void tell(State how) {
      actions.forEach(action -> action.accept(how));
    }
  }
}
