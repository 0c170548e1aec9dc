package io.github.cdiasync.extension.internal.transactions;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.container.NarayanaHeuristics;
import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.container.ServerNames;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.transaction.InvalidTransactionException;
import jakarta.transaction.NotSupportedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.TransactionalException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The one place that talks to the transaction manager. */
final class Jta implements Transactions {
  private final Platform platform;
  private final Lazy<TransactionManager> manager;
  private final NarayanaHeuristics heuristics = new NarayanaHeuristics();

  /**
   * Unlike the manager, it takes a synchronization while JPA flushes, as from an entity listener.
   */
  private final @Nullable Lazy<TransactionSynchronizationRegistry> registry;

  private Jta(
      Platform platform,
      Lazy<TransactionManager> manager,
      @Nullable Lazy<TransactionSynchronizationRegistry> registry) {
    this.platform = platform;
    this.manager = manager;
    this.registry = registry;
  }

  static Optional<Transactions> find(Platform platform, BeanCatalog beans, Report report) {
    Optional<Lazy<TransactionManager>> manager =
        find(ServerNames.TRANSACTION_MANAGER, beans, TransactionManager.class);
    List<Bean<?>> candidates = beans.ofType(TransactionManager.class);
    if (manager.isEmpty() && !candidates.isEmpty()) {
      report.add(
          Code.NO_TRANSACTIONS,
          Subject.of("the transaction manager"),
          "several beans could be it, so calls know nothing of transactions: " + candidates,
          "Leave the @Default qualifier to one of them, or make one an alternative");
    }
    return manager.map(
        found ->
            new Jta(
                platform,
                found,
                find(
                        ServerNames.TRANSACTION_REGISTRY,
                        beans,
                        TransactionSynchronizationRegistry.class)
                    .orElse(null)));
  }

  /** Creates no bean yet: its producer may inject a pool, which needs a started library. */
  private static <T> Optional<Lazy<T>> find(ServerNames names, BeanCatalog beans, Class<T> type) {
    String name = type.getSimpleName();
    return names
        .lookUp(type)
        .map(bound -> new Lazy<T>("the " + name, () -> bound))
        .or(
            () ->
                choose(beans, type)
                    .map(bean -> new Lazy<T>("the " + name, () -> beans.instance(bean, type))));
  }

  /** The bean that a plain injection point would get, or else the only qualified one. */
  private static Optional<Bean<?>> choose(BeanCatalog beans, Class<?> type) {
    List<Bean<?>> enabled = beans.ofType(type);
    List<Bean<?>> all = enabled.isEmpty() ? beans.disabledOfType(type) : enabled;
    List<Bean<?>> plain =
        all.stream().filter(b -> b.getQualifiers().contains(Default.Literal.INSTANCE)).toList();
    return beans.choose(plain.isEmpty() ? all : plain);
  }

  @Override
  public void connect() {
    manager.get();
    if (registry != null) {
      registry.get();
    }
  }

  @Override
  public State state() {
    int status = call(manager.get()::getStatus);
    return switch (status) {
      case Status.STATUS_NO_TRANSACTION -> State.COMMITTED;
      case Status.STATUS_ACTIVE,
          Status.STATUS_PREPARING,
          Status.STATUS_PREPARED,
          Status.STATUS_COMMITTING ->
          State.OPEN;
      default -> ended(status, call(manager.get()::getTransaction));
    };
  }

  private State ended(int status, @Nullable Transaction transaction) {
    return switch (status) {
      case Status.STATUS_COMMITTED -> heuristics.outcomeOf(transaction);
      case Status.STATUS_MARKED_ROLLBACK, Status.STATUS_ROLLING_BACK, Status.STATUS_ROLLEDBACK ->
          State.ROLLED_BACK;
      default -> State.UNKNOWN;
    };
  }

  @Override
  public @Nullable Object key() {
    return call(manager.get()::getTransaction);
  }

  @Override
  public void afterCompletion(Consumer<State> action) {
    Transaction transaction = call(manager.get()::getTransaction);
    register(
        new Synchronization() {
          @Override
          public void beforeCompletion() {}

          @Override
          public void afterCompletion(int status) {
            action.accept(ended(status, transaction));
          }
        });
  }

  @Override
  public void beforeCompletion(Runnable action) {
    register(
        new Synchronization() {
          @Override
          public void beforeCompletion() {
            action.run();
          }

          @Override
          public void afterCompletion(int status) {}
        });
  }

  /** A synchronization that is registered during the commit runs after those from before it. */
  @Override
  public void beforeCommit(Runnable action) {
    tryBeforeCompletion(() -> tryBeforeCompletion(action));
  }

  private void tryBeforeCompletion(Runnable action) {
    try {
      beforeCompletion(action);
    } catch (RuntimeException tooLate) {
      Log.debug("The transaction takes no further synchronization", tooLate);
    }
  }

  private void register(Synchronization synchronization) {
    if (registry != null) {
      registry.get().registerInterposedSynchronization(synchronization);
    } else {
      run(() -> manager.get().getTransaction().registerSynchronization(synchronization));
    }
  }

  /** Does not wait for the manager, whose producer may be waiting for the task that asks. */
  @Override
  public boolean inTransaction() {
    TransactionManager made = manager.ifMade();
    return made != null && call(made::getStatus) != Status.STATUS_NO_TRANSACTION;
  }

  @Override
  public void runAndRollBack(Runnable task) {
    try {
      manager.get().begin();
    } catch (NotSupportedException | SystemException failure) {
      throw new IllegalStateException("The transaction manager failed", failure);
    }
    try {
      resume(call(manager.get()::suspend)); // Payara enlists this thread's connections only then.
      task.run();
    } finally {
      rollBack();
    }
  }

  @Override
  public void setRollbackOnly() {
    if (state() == State.OPEN) {
      run(manager.get()::setRollbackOnly);
    }
  }

  @Override
  public boolean hasTimedOutQuietly() {
    return call(manager.get()::getStatus) == Status.STATUS_MARKED_ROLLBACK
        && platform.hasTimedOutQuietly(call(manager.get()::getTransaction));
  }

  @Override
  public RuntimeException timeoutFailure(String message) {
    return new TransactionalException(message, new RollbackException(message));
  }

  @Override
  public void rollBack() {
    try {
      manager.get().rollback();
    } catch (SystemException | RuntimeException failure) {
      Log.error("A transaction that was left open could not be rolled back", failure);
    }
    // Also after a rollback: Payara would go on enlisting this thread's connections in it.
    run(manager.get()::suspend);
  }

  @Override
  public void runOutside(Runnable task) {
    Transaction callers = inTransaction() ? call(manager.get()::suspend) : null;
    boolean leftOpen;
    try {
      task.run();
    } finally {
      leftOpen = inTransaction();
      if (leftOpen) {
        rollBack();
      }
      if (callers != null) {
        resume(callers);
      }
    }
    if (leftOpen) {
      throw new IllegalStateException(
          "A submitted task, stage, contextual action, decorator or failure observer left a"
              + " transaction open, so that was rolled back. Commit it before returning.");
    }
  }

  private void resume(Transaction callers) {
    try {
      manager.get().resume(callers);
    } catch (InvalidTransactionException over) {
      Log.debug("The caller's transaction had ended, and was not resumed", over);
    } catch (SystemException failure) {
      throw new IllegalStateException("The caller's transaction cannot be resumed", failure);
    }
  }

  private static <T extends @Nullable Object> T call(Query<T> query) {
    try {
      return query.ask();
    } catch (SystemException | RollbackException failure) {
      throw new IllegalStateException("The transaction manager failed", failure);
    }
  }

  private static void run(Command command) {
    call(
        () -> {
          command.run();
          return true;
        });
  }

  private interface Query<T extends @Nullable Object> {
    T ask() throws SystemException, RollbackException;
  }

  private interface Command {
    void run() throws SystemException, RollbackException;
  }
}
