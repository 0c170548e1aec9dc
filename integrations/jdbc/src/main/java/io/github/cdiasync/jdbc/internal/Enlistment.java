package io.github.cdiasync.jdbc.internal;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.stages.Commits;
import io.github.cdiasync.internal.text.Log;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Knows whether the data source takes part in JTA transactions. No JDBC method tells that. */
final class Enlistment {
  private final Database database;
  private final @Nullable Transactions transactions;

  /** The methods whose transactions have refused the data source. */
  private final Set<String> onOtherResources = ConcurrentHashMap.newKeySet();

  /** The methods whose transactions have accepted it. A refusal may be only an empty pool there. */
  private final Set<String> onThisResource = ConcurrentHashMap.newKeySet();

  /** Tries it out. This thread must have no transaction. */
  Enlistment(Database database, Optional<Transactions> transactions) {
    this.database = database;
    this.transactions = transactions.filter(this::rollsBackARow).orElse(null);
  }

  /** A row must outlast its connection, and then vanish with the transaction. */
  private boolean rollsBackARow(Transactions jta) {
    int id = ThreadLocalRandom.current().nextInt(Integer.MIN_VALUE, 0);
    AtomicBoolean kept = new AtomicBoolean();
    jta.runAndRollBack(
        () -> {
          database.asItComes(sql -> sql.update("insert into cdi_async_locks (id) values (?)", id));
          kept.set(
              database.asItComes(
                  sql -> sql.exists("select id from cdi_async_locks where id = ?", id)));
        });
    int left = database.stepwise(sql -> sql.update("delete from cdi_async_locks where id = ?", id));
    return kept.get() && left == 0;
  }

  boolean works() {
    return transactions != null;
  }

  /** Makes the data source join the caller's open transaction. */
  void joinCaller() {
    if (!works()) {
      throw new StoreFailure(
          "its caller has a transaction, in which the data source takes no part. Use a JTA data source",
          null);
    }
    try {
      database.asItComes(sql -> true);
    } catch (StoreFailure refused) {
      throw new StoreFailure(
          "the data source is unreachable, or cannot join its caller's transaction. If that uses"
              + " another data source, name that one in cdi-async.jdbc.datasource, or make both XA",
          refused.getCause());
    }
  }

  /**
   * Makes the data source join the transaction of a method's body, and tells whether it did. If it
   * cannot, the body has not used it.
   *
   * @throws StoreFailure if trying has doomed that transaction
   */
  boolean joinBody(DurableMethod method) {
    Transactions jta = transactions;
    if (jta == null
        || jta.state() != Commits.State.OPEN
        || (onOtherResources.contains(method.name()) && !onThisResource.contains(method.name()))) {
      return false;
    }
    try {
      return join(method);
    } catch (StoreFailure refused) {
      jta.runOutside(() -> database.stepwise(sql -> true)); // Throws if it is only unreachable.
      if (jta.state() == Commits.State.OPEN && joinsAtSecondTry(method)) {
        return true;
      }
      String what =
          "The transaction of "
              + method.label()
              + " cannot include the data source of durable calls";
      if (onOtherResources.add(method.name())) {
        Log.warn(
            what
                + ". Its calls are completed after their commits, so a crash can repeat their work.",
            refused);
      }
      if (jta.state() != Commits.State.OPEN) {
        onThisResource.remove(method.name());
        throw new StoreFailure(what + ", and later attempts will not try that", refused.getCause());
      }
      return false;
    }
  }

  private boolean join(DurableMethod method) {
    database.asItComes(sql -> true);
    onThisResource.add(method.name());
    return true;
  }

  /** The first try may have met an outage or an empty pool that has just ended. */
  private boolean joinsAtSecondTry(DurableMethod method) {
    try {
      return join(method);
    } catch (StoreFailure refusedAgain) {
      return false;
    }
  }

  /**
   * Runs the action when this thread's transaction begins to commit: after the synchronizations
   * that it has now, and before its own durable calls are inserted. A throw rolls it back.
   */
  void afterFlush(Runnable action) {
    requireNonNull(transactions).beforeCompletion(action);
  }

  /** Runs the action if this thread's transaction commits. */
  void afterCommit(Runnable action) {
    requireNonNull(transactions)
        .afterCompletion(
            state -> {
              if (state == Commits.State.COMMITTED) {
                action.run();
              }
            });
  }
}
