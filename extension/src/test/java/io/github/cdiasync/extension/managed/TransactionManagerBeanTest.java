package io.github.cdiasync.extension.managed;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Mail;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedExecutors;
import jakarta.enterprise.concurrent.ManagedTaskListener;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A transaction manager that the application produces, and that ends as the test says. */
class TransactionManagerBeanTest {
  @RegisterExtension final App app = new App();

  @Singleton
  static class Ledger {
    final Set<Thread> open = ConcurrentHashMap.newKeySet();
    final List<Synchronization> waiting = new CopyOnWriteArrayList<>();
    @Inject ManagedExecutorService pool;
    String loaded;

    @PostConstruct
    void load() {
      loaded = pool.supplyAsync(() -> "loaded").orTimeout(60, SECONDS).join();
    }

    void begin() {
      open.add(Thread.currentThread());
    }

    void end(int status) {
      open.remove(Thread.currentThread());
      waiting.forEach(synchronization -> synchronization.afterCompletion(status));
    }

    @Produces
    TransactionManager manager() {
      return (TransactionManager)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {TransactionManager.class, Transaction.class},
              (proxy, method, arguments) -> {
                boolean active = open.contains(Thread.currentThread());
                return switch (method.getName()) {
                  case "getStatus" -> active ? Status.STATUS_ACTIVE : Status.STATUS_NO_TRANSACTION;
                  case "getTransaction" -> active ? proxy : null;
                  case "suspend", "rollback" -> open.remove(Thread.currentThread()) ? proxy : null;
                  case "resume" -> open.add(Thread.currentThread());
                  case "registerSynchronization" -> waiting.add((Synchronization) arguments[0]);
                  case "hashCode" -> 1;
                  default -> throw new UnsupportedOperationException(method.getName());
                };
              });
    }
  }

  @Singleton
  static class Mailer {
    final List<String> sent = new CopyOnWriteArrayList<>();

    @Async(afterCommit = true)
    public CompletableFuture<String> ask() {
      sent.add("question");
      return CompletableFuture.completedFuture("answer");
    }

    @Async(afterCommit = true)
    public void tell() {
      sent.add("news");
    }
  }

  @Singleton
  static class Broken {
    @Produces
    TransactionManager manager() {
      throw new IllegalStateException("no log directory");
    }
  }

  @Singleton
  static class Qualified {
    @Produces
    @Mail
    TransactionManager manager() {
      throw new IllegalStateException("not the one");
    }
  }

  @Test
  void theDefaultOneIsChosenOverAQualifiedOne() {
    Ledger ledger = app.start(Ledger.class, Qualified.class, Mailer.class).get(Ledger.class);

    ledger.begin();
    app.get(Mailer.class).tell();

    assertThat(ledger.waiting).hasSize(1);
    assertThat(app.logs.warnings()).isEmpty();
    ledger.end(Status.STATUS_COMMITTED);
  }

  @Test
  void twoThatAreAlikeAreAWarningThatNamesBoth() {
    app.start(Ledger.class, Broken.class);

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("CDIASYNC-205", "Ledger.manager()", "Broken.manager()", "@Default");
  }

  @Test
  void itsProducerMayUseAPool() throws Exception {
    Ledger ledger = app.start(Ledger.class, Mailer.class).get(Ledger.class);
    assertThat(ledger.loaded).isEqualTo("loaded");

    ledger.begin();
    CompletableFuture<String> answer = app.get(Mailer.class).ask();
    assertThat(ledger.waiting).hasSize(1);
    ledger.end(Status.STATUS_COMMITTED);

    assertThat(answer.get(60, SECONDS)).isEqualTo("answer");
  }

  @Test
  void aMinimalStageStillKnowsThatItsCallIsHeld() throws Exception {
    Ledger ledger = app.start(Ledger.class, Mailer.class).get(Ledger.class);

    ledger.begin();
    CompletableFuture<String> answer =
        app.get(Mailer.class).ask().minimalCompletionStage().toCompletableFuture();
    assertThatThrownBy(() -> answer.get(10, SECONDS)).hasMessageContaining("Wait after the commit");
    ledger.end(Status.STATUS_COMMITTED);

    assertThat(answer.get(60, SECONDS)).isEqualTo("answer");
  }

  @Test
  void aProducerThatFailsFailsTheDeployment() {
    assertThatThrownBy(() -> app.start(Broken.class)).hasStackTraceContaining("no log directory");
  }

  @Test
  void anUnknownOutcomeDropsTheHeldCallsVisibly() {
    Ledger ledger = app.start(Ledger.class, Mailer.class).get(Ledger.class);
    Mailer mailer = app.get(Mailer.class);

    ledger.begin();
    CompletableFuture<String> answer = mailer.ask();
    mailer.tell();
    ledger.end(Status.STATUS_UNKNOWN);
    app.awaitIdle();

    assertThat(mailer.sent).isEmpty();
    assertThatThrownBy(answer::join)
        .cause()
        .hasMessageContaining("not known whether")
        .isInstanceOfSatisfying(
            AsyncAbortedException.class,
            why -> assertThat(why.reason()).isEqualTo(AsyncAbortedException.Reason.DROPPED));
    assertThat(app.failures()).hasSize(1);
  }

  @Test
  void aTaskThatLeavesATransactionOpenFails() {
    Ledger ledger = app.start(Ledger.class).get(Ledger.class);

    assertThatThrownBy(() -> ledger.pool.submit(ledger::begin).get(60, SECONDS))
        .cause()
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("submitted task", "left a transaction open");
    assertThat(ledger.open).isEmpty();
  }

  @Test
  void aTasksListenerIsNotInItsCallersTransaction() throws Exception {
    Ledger ledger = app.start(Ledger.class).get(Ledger.class);
    List<String> heard = new CopyOnWriteArrayList<>();
    ManagedTaskListener listener =
        (ManagedTaskListener)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ManagedTaskListener.class},
                (proxy, method, arguments) -> {
                  boolean enlisted = ledger.open.contains(Thread.currentThread());
                  heard.add(method.getName() + (enlisted ? " in a transaction" : ""));
                  return ((Future<?>) arguments[0]).cancel(false);
                });

    ledger.begin();
    Future<?> task = ledger.pool.submit(ManagedExecutors.managedTask(() -> {}, listener));

    assertThat(task).isCancelled();
    assertThat(heard).containsExactly("taskSubmitted", "taskAborted", "taskDone");
    assertThat(ledger.open).containsExactly(Thread.currentThread());
  }
}
