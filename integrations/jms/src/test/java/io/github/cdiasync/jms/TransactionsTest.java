package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple;
import com.arjuna.ats.jta.cdi.TransactionExtension;
import io.github.cdiasync.Async;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Alternative;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.jms.ConnectionFactory;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.Transactional;
import java.lang.reflect.Proxy;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.IntConsumer;
import java.util.logging.Level;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With Narayana, and the broker as an XA resource. */
class TransactionsTest {
  @RegisterExtension
  final Cluster cluster = new Cluster().set("jms.consumers", 1).with(TransactionExtension::new);

  final Probe probe = cluster.probe;
  final TransactionManager manager = com.arjuna.ats.jta.TransactionManager.transactionManager();

  @AfterEach
  void leaveNoTransaction() throws Exception {
    if (manager.getTransaction() != null) {
      manager.rollback();
    }
  }

  private static Synchronization around(Runnable before, IntConsumer after) {
    return new Synchronization() {
      @Override
      public void beforeCompletion() {
        before.run();
      }

      @Override
      public void afterCompletion(int status) {
        after.accept(status);
      }
    };
  }

  @ApplicationScoped
  static class Orders {
    @Inject Probe probe;
    @Inject DurableCall call;
    @Inject Orders self;
    @Inject TransactionSynchronizationRegistry registry;

    @Async
    @Durable
    void ship(String what) {
      probe.saw(what);
    }

    @Async
    @Durable
    @Transactional
    void failToCommitOnce() {
      int attempt = call.attempt();
      self.ship("sent in attempt " + attempt);
      registry.registerInterposedSynchronization(
          around(
              () -> {
                if (attempt == 1) {
                  throw new IllegalStateException("a constraint");
                }
              },
              status -> {}));
    }
  }

  @Test
  void committedCallsRunAndRolledBackOnesNever() throws Exception {
    Orders orders = cluster.run(Orders.class);

    manager.begin();
    orders.ship("rolled back");
    manager.rollback();
    for (String round : new String[] {"a", "b"}) {
      manager.begin();
      orders.ship(round + 1);
      orders.ship(round + 2);
      var open = manager.suspend();
      orders.ship("outside");
      assertThat(probe.next()).isEqualTo("outside");
      manager.resume(open);
      manager.commit();
      assertThat(probe.next(2)).containsExactly(round + 1, round + 2);
    }

    cluster.stop();
    assertThat(probe.seen).isEmpty();
    cluster.assertHolds(cluster.queue, 0);
  }

  @Test
  void failedCommitOnTheWorkerFailsTheAttemptAndTakesItsCallsBack() {
    cluster.run(Orders.class).failToCommitOnce();

    assertThat(probe.next()).isEqualTo("sent in attempt 2");
    cluster.stop();
    assertThat(probe.seen).isEmpty();
    cluster.assertHolds(cluster.queue, 0);
  }

  @Test
  void callsAreSentFromBothSidesOfACommit() throws Exception {
    Orders orders = cluster.run(Orders.class);

    manager.begin();
    manager
        .getTransaction()
        .registerSynchronization(around(() -> orders.ship("before"), s -> orders.ship("after")));
    manager.commit();

    assertThat(probe.next(2)).containsExactlyInAnyOrder("before", "after");
  }

  @Test
  void commitFailsIfTheBrokerHasGoneAndTheNextOneFindsItAgain() throws Exception {
    try (Artemis own = new Artemis("vm://2")) {
      cluster.broker = own;
      Orders orders = cluster.sender(Orders.class);

      manager.begin();
      orders.ship("never committed");
      own.stop();
      assertThatThrownBy(manager::commit)
          .isInstanceOfAny(RollbackException.class, HeuristicMixedException.class);
      own.start();
      manager.begin();
      orders.ship("committed");
      manager.commit();

      cluster.start(Orders.class);
      assertThat(probe.next()).isEqualTo("committed");
      cluster.stop();
      cluster.assertHolds(cluster.queue, 0);
    }
  }

  @Test
  void interruptedCallerCommitsItsCallAndKeepsTheFlag() throws Exception {
    Orders orders = cluster.sender(Orders.class);

    manager.begin();
    Thread.currentThread().interrupt();
    try {
      orders.ship("once");
      manager.commit();
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }

    cluster.assertHolds(cluster.queue, 1);
  }

  @Test
  void callIsRefusedAtOnceIfTheBrokerIsAlreadyGone() throws Exception {
    try (Artemis own = new Artemis("vm://3")) {
      cluster.broker = own;
      Orders orders = cluster.sender(Orders.class);
      own.stop();

      manager.begin();

      assertThatThrownBy(() -> orders.ship("refused"))
          .isInstanceOf(RejectedExecutionException.class);
      manager.commit();
    }
  }

  /** Narayana's registry, except for a synchronization that comes during the commit. */
  @Alternative
  @Priority(1)
  @Singleton
  static class StrictRegistry extends TransactionSynchronizationRegistryImple {
    private static final long serialVersionUID = 1L;
    transient Runnable ifLate;

    @Override
    public void registerInterposedSynchronization(Synchronization synchronization) {
      if (ifLate == null) {
        super.registerInterposedSynchronization(synchronization);
      } else {
        Runnable once = ifLate;
        ifLate = null;
        once.run();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void callIsSentIfTheManagerRefusesOrIgnoresALateSynchronization(boolean refuses)
      throws Exception {
    var node = cluster.start(Orders.class, StrictRegistry.class);

    manager.begin();
    node.select(Orders.class).get().ship("sent");
    node.select(StrictRegistry.class).get().ifLate =
        () -> {
          if (refuses) {
            throw new IllegalStateException("too late");
          }
        };
    manager.commit();

    assertThat(probe.next()).isEqualTo("sent");
    assertThat(cluster.logged(Level.WARNING))
        .filteredOn(line -> line.contains("sent after their transaction"))
        .hasSize(refuses ? 0 : 1);
  }

  @Test
  void callInADoomedTransactionIsRefused() throws Exception {
    Orders orders = cluster.run(Orders.class);

    manager.begin();
    manager.setRollbackOnly();

    assertThatThrownBy(() -> orders.ship("lost"))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("can no longer commit");
  }

  @Test
  void factoryWithoutXaIsRefusedInATransactionAlone() throws Exception {
    ConnectionFactory real = cluster.connections();
    cluster.factory =
        () ->
            (ConnectionFactory)
                Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {ConnectionFactory.class},
                    (proxy, method, arguments) -> method.invoke(real, arguments));
    Orders orders = cluster.run(Orders.class);

    orders.ship("outside");
    manager.begin();

    assertThat(probe.next()).isEqualTo("outside");
    assertThatThrownBy(() -> orders.ship("inside"))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("XAConnectionFactory");
  }
}
