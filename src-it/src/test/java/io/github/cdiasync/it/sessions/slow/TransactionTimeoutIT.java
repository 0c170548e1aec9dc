package io.github.cdiasync.it.sessions.slow;

import static io.github.cdiasync.it.harness.Await.failure;
import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.EJB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Jndi;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Platform;
import jakarta.ejb.EJBException;
import jakarta.ejb.EJBTransactionRolledbackException;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Status;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import javax.naming.NamingException;
import org.junit.jupiter.api.Test;

@InContainer
@Needs(EJB)
class TransactionTimeoutIT {
  /** Gives the transaction of each body one second. */
  @ApplicationScoped
  static class ShortLife implements AsyncTaskDecorator {
    @Override
    public Runnable decorate(AsyncCall call, Runnable task) {
      return () -> {
        setTimeout(1);
        task.run();
        setTimeout(0);
      };
    }

    private void setTimeout(int seconds) {
      try {
        manager().setTransactionTimeout(seconds);
      } catch (NamingException | SystemException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  @Inject Report report;

  private static TransactionManager manager() throws NamingException {
    String folder = Platform.current().isLikeGlassFish() ? "java:appserver/" : "java:jboss/";
    return Jndi.lookUp(folder + "TransactionManager", TransactionManager.class);
  }

  @Test
  void bodyThatOutlastsItsTransactionFailsTheCall() throws Exception {
    var call =
        report.write(
            () -> {
              Await.until("the timeout", () -> manager().getStatus() != Status.STATUS_ACTIVE);
              return "saved";
            });

    assertThat(failure(call)).isInstanceOf(EJBException.class);
  }

  @Test
  void runTimeoutCoversABodyThatAnInterceptorRunsAgain() throws Exception {
    AtomicBoolean first = new AtomicBoolean(true);

    var call =
        report.triedTwice(
            () -> {
              if (first.getAndSet(false)) {
                throw new IOException("a conflict");
              }
              return new CountDownLatch(1).await(1, TimeUnit.MINUTES);
            });

    assertThat(failure(call)).hasMessageContaining("runTimeout");
  }

  @Test
  void retriedCallDoesNotSucceedInTheTransactionOfAFailedRun() throws Exception {
    TransactionManager workers = manager();
    AtomicBoolean first = new AtomicBoolean(true);

    var call =
        report.triedTwiceAndRetried(
            () -> {
              if (first.getAndSet(false)) {
                throw new IOException("a conflict");
              }
              return workers.getStatus();
            });

    assertThat(call.get(1, TimeUnit.MINUTES)).isEqualTo(Status.STATUS_ACTIVE);
  }

  @Test
  void retriedCallSucceedsIfAnInterceptorRunsItAgainInANewTransaction() throws Exception {
    TransactionManager workers = manager();
    AtomicInteger runs = new AtomicInteger();

    var call =
        report.triedInNewTransactions(
            () -> {
              if (runs.incrementAndGet() % 2 == 1) { // The first run of every attempt.
                throw new IOException("a conflict");
              }
              return workers.getStatus();
            });

    assertThat(call.get(1, TimeUnit.MINUTES)).isEqualTo(Status.STATUS_ACTIVE);
  }

  @Test
  void callerThatMustRollBackReachesAMethodThatSuspendsItsTransaction() throws Exception {
    TransactionManager callers = manager();
    Callable<Object> inTransaction = () -> manager().getTransaction() != null;
    callers.begin();
    try {
      callers.setRollbackOnly();

      assertThat(result(report.requiresNew(inTransaction))).isEqualTo(true);
      assertThat(result(report.notSupported(inTransaction))).isEqualTo(false);
      if (Platform.current().isLikeGlassFish()) {
        assertThatThrownBy(() -> report.write(inTransaction))
            .isInstanceOf(EJBTransactionRolledbackException.class);
      } else {
        assertThat(result(report.write(inTransaction))).isEqualTo(true);
      }
    } finally {
      callers.rollback();
    }
  }
}
