package io.github.cdiasync.extension.internal.managed;

import static jakarta.enterprise.concurrent.ContextServiceDefinition.APPLICATION;
import static jakarta.enterprise.concurrent.ContextServiceDefinition.TRANSACTION;
import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.managed.ContextDefinition.Treatment;
import io.github.cdiasync.extension.internal.tasks.LoaderSnapshot;
import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.concurrent.ManagedTask;
import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import jakarta.enterprise.concurrent.spi.ThreadContextRestorer;
import jakarta.enterprise.concurrent.spi.ThreadContextSnapshot;
import java.io.Serializable;
import java.util.Map;

/**
 * Context where there is no server. Outermost first: the transaction, the class loader, and each
 * provider's. There is no security context to carry.
 */
record ProvidedContext(
    ContextDefinition definition,
    Map<String, ThreadContextProvider> providers,
    TransactionIsolation transactions)
    implements PoolContext {

  @Override
  public Snapshot forCall() {
    return providers.isEmpty() ? Snapshot.NONE : provided(Map.of());
  }

  @Override
  public Snapshot forTask(Map<String, String> properties) {
    Snapshot transaction =
        suspends(properties) && transactions != TransactionIsolation.NONE
            ? new OutsideTransactions(transactions)
            : Snapshot.NONE;
    Snapshot loader =
        switch (definition.of(APPLICATION)) {
          case PROPAGATED -> LoaderSnapshot.current();
          case CLEARED -> new NoApplication();
          case UNCHANGED -> Snapshot.NONE;
        };
    return nest(nest(transaction, loader), provided(properties));
  }

  @Override
  public TransactionIsolation isolation() {
    return transactions;
  }

  private boolean suspends(Map<String, String> properties) {
    String wish = properties.get(ManagedTask.TRANSACTION);
    if (wish == null) {
      return definition.of(TRANSACTION) != Treatment.UNCHANGED;
    }
    return switch (wish) {
      case ManagedTask.SUSPEND -> true;
      case ManagedTask.USE_TRANSACTION_OF_EXECUTION_THREAD -> false;
      default ->
          throw new IllegalArgumentException(
              "The execution property ManagedTask.TRANSACTION is "
                  + Names.quote(wish)
                  + ". Use SUSPEND or USE_TRANSACTION_OF_EXECUTION_THREAD.");
    };
  }

  /** The providers' part alone. */
  Snapshot provided(Map<String, String> properties) {
    Snapshot all = Snapshot.NONE;
    for (Map.Entry<String, ThreadContextProvider> entry : providers.entrySet()) {
      ThreadContextProvider provider = entry.getValue();
      Treatment treatment = definition.of(entry.getKey());
      if (treatment != Treatment.UNCHANGED) {
        ThreadContextSnapshot captured =
            treatment == Treatment.PROPAGATED
                ? provider.currentContext(properties)
                : provider.clearedContext(properties);
        requireNonNull(captured, () -> provider.getClass().getName() + " returned no snapshot");
        all = nest(all, new Provided(captured));
      }
    }
    return all;
  }

  static Snapshot nest(Snapshot outer, Snapshot inner) {
    if (outer == Snapshot.NONE || inner == Snapshot.NONE) {
      return outer == Snapshot.NONE ? inner : outer;
    }
    return new Nested(outer, inner);
  }

  private record Nested(Snapshot outer, Snapshot inner) implements Snapshot, Serializable {
    @Override
    public void run(Runnable task) {
      InContext.runnable(outer, InContext.runnable(inner, task)).run();
    }
  }

  private record Provided(ThreadContextSnapshot captured) implements Snapshot, Serializable {
    @Override
    public void run(Runnable task) {
      ThreadContextRestorer restorer = captured.begin();
      try {
        task.run();
      } finally {
        restorer.endContext();
      }
    }
  }

  private record NoApplication() implements Snapshot, Serializable {
    @Override
    public void run(Runnable task) {
      new LoaderSnapshot(ClassLoader.getSystemClassLoader()).run(task);
    }
  }
}
