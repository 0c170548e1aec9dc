package io.github.cdiasync.extension.managed;

import static jakarta.enterprise.concurrent.ContextServiceDefinition.TRANSACTION;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.enterprise.concurrent.ManagedTask;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.inject.Singleton;
import jakarta.transaction.Status;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.io.Serializable;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Whether a contextual action shares the transaction of the thread that runs it. */
class TransactionContextTest extends WithProviders {

  /** Has a manager that knows only whether a thread's transaction is suspended. */
  @Singleton
  @ContextServiceDefinition(
      name = "java:app/joining",
      unchanged = TRANSACTION,
      cleared = {})
  static class Ledger {
    final Set<Thread> inTransaction = java.util.concurrent.ConcurrentHashMap.newKeySet();

    boolean isActive() {
      return inTransaction.contains(Thread.currentThread());
    }

    @Produces
    TransactionManager manager() {
      return (TransactionManager)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {TransactionManager.class, Transaction.class},
              (proxy, method, arguments) ->
                  switch (method.getName()) {
                    case "getStatus" ->
                        isActive() ? Status.STATUS_ACTIVE : Status.STATUS_NO_TRANSACTION;
                    case "getTransaction" -> isActive() ? proxy : null;
                    case "suspend" -> inTransaction.remove(Thread.currentThread()) ? proxy : null;
                    case "resume" -> inTransaction.add(Thread.currentThread());
                    default -> throw new UnsupportedOperationException(method.getName());
                  });
    }
  }

  @Singleton
  static class Services {
    @Resource ContextService standard;

    @Resource(lookup = "java:app/joining")
    ContextService joining;
  }

  private static Object runWith(String wish, ContextService contexts, Supplier<Boolean> action) {
    return contexts
        .createContextualProxy(action, Map.of(ManagedTask.TRANSACTION, wish), Supplier.class)
        .get();
  }

  @Test
  void theDefinitionDecidesUnlessAnExecutionPropertyDoes() {
    Ledger ledger = app.start(Ledger.class, Services.class).get(Ledger.class);
    Services services = app.get(Services.class);
    ledger.inTransaction.add(Thread.currentThread());
    Supplier<Boolean> active = ledger::isActive;

    assertThat(services.standard.contextualSupplier(active).get()).isFalse();
    assertThat(named("default").completedFuture(1).thenApply(n -> active.get()))
        .isCompletedWithValue(false);
    assertThat(services.joining.contextualSupplier(active).get()).isTrue();
    assertThat(runWith(ManagedTask.USE_TRANSACTION_OF_EXECUTION_THREAD, services.standard, active))
        .isEqualTo(true);
    assertThat(runWith(ManagedTask.SUSPEND, services.joining, active)).isEqualTo(false);
    assertThat(ledger.isActive()).as("resumed").isTrue();
  }

  interface Check extends Serializable {
    boolean inTransaction();
  }

  @Test
  void aSerializableProxySuspendsTheTransactionAndSoDoesItsCopy() throws Exception {
    Ledger ledger = app.start(Ledger.class, Services.class).get(Ledger.class);
    ledger.inTransaction.add(Thread.currentThread());
    Check plain = () -> CDI.current().select(Ledger.class).get().isActive();

    Check proxy = app.get(Services.class).standard.createContextualProxy(plain, Check.class);

    assertThat(proxy.inTransaction()).isFalse();
    assertThat(Copies.of(proxy).inTransaction()).isFalse();
    assertThat(plain.inTransaction()).isTrue();
  }
}
