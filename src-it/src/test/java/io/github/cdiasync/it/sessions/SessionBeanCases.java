package io.github.cdiasync.it.sessions;

import static io.github.cdiasync.it.harness.Await.await;
import static io.github.cdiasync.it.harness.Await.failure;
import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.it.control.Clock;
import io.github.cdiasync.it.control.Resources;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Jndi;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.sessions.beans.Described;
import io.github.cdiasync.it.sessions.beans.Mailbox;
import io.github.cdiasync.it.sessions.beans.Orders;
import io.github.cdiasync.it.sessions.beans.Preloader;
import io.github.cdiasync.it.sessions.beans.Starter;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBAccessException;
import jakarta.ejb.EJBException;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.UserTransaction;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What works on a session bean, in whichever way it is packaged. */
abstract class SessionBeanCases {
  @ApplicationScoped
  static class Failures {
    private final BlockingQueue<AsyncFailure> seen = new LinkedBlockingQueue<>();

    void observe(@Observes AsyncFailure failure) {
      failure.markHandled();
      seen.add(failure);
    }

    AsyncFailure next() throws InterruptedException {
      return seen.poll(1, TimeUnit.MINUTES);
    }
  }

  @ApplicationScoped
  static class Caller {
    @EJB Orders orders;

    Orders orders() {
      return orders;
    }
  }

  @Inject Orders orders;
  @Inject Caller caller;
  @Inject Mailbox mailbox;
  @Inject Starter starter;
  @Inject Preloader preloader;
  @Inject Described described;
  @Inject Resources resources;
  @Inject Failures failures;
  @Inject Clock clock;
  @Inject AsyncMonitor monitor;
  @Inject CurrentCall current;
  @Inject HttpServletRequest request;

  private final CountDownLatch gate = new CountDownLatch(1);
  private final List<String> trace = new CopyOnWriteArrayList<>();
  private UserTransaction transaction;

  @BeforeEach
  void startClean() throws Exception {
    transaction = resources.userTransaction();
    execute("create table if not exists OrderRow (text varchar(100))");
    execute("delete from OrderRow");
  }

  @AfterEach
  void endClean() throws Exception {
    gate.countDown();
    if (transaction.getStatus() != Status.STATUS_NO_TRANSACTION) {
      transaction.rollback();
    }
    assertThat(monitor.awaitIdle(Duration.ofMinutes(1))).isTrue();
  }

  private void execute(String sql) throws SQLException {
    try (Connection connection = resources.dataSource().getConnection();
        var statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private String write(Object text) throws SQLException {
    execute("insert into OrderRow values ('" + text + "')");
    return text.toString();
  }

  private List<String> rows() throws SQLException {
    try (Connection connection = resources.dataSource().getConnection();
        var statement = connection.createStatement();
        var rows = statement.executeQuery("select text from OrderRow")) {
      List<String> texts = new ArrayList<>();
      while (rows.next()) {
        texts.add(rows.getString(1));
      }
      return texts;
    }
  }

  @Test
  void everyWayToTheBeanWaitsForTheCommitAndGivesTheBodyItsOwnTransaction() throws Exception {
    String module =
        getClass().getSimpleName().equals("InEarIT") ? "java:app/back/" : "java:module/";
    List<Future<Object>> calls = new ArrayList<>();
    transaction.begin();
    Object callers = resources.registry().getTransactionKey();
    Callable<Object> body =
        () -> {
          assertThat(resources.registry().getTransactionKey()).isNotNull().isNotEqualTo(callers);
          return rows();
        };
    for (Orders view :
        List.of(orders, caller.orders(), Jndi.lookUp(module + "Orders", Orders.class))) {
      calls.add(view.afterCommit(body));
    }
    calls.add(described.run(body));
    write("callers");
    assertThat(calls).noneMatch(Future::isDone);
    transaction.commit();

    for (Future<Object> call : calls) {
      assertThat(result(call)).isEqualTo(List.of("callers"));
    }
  }

  @Test
  void nothingRunsAfterARollback() throws Exception {
    transaction.begin();
    Callable<Object> body = () -> trace.add("ran");
    var calls = List.of(orders.afterCommit(body), orders.supports(body), described.run(body));
    transaction.rollback();

    for (Future<Object> call : calls) {
      assertThatThrownBy(() -> result(call)).hasCauseInstanceOf(AsyncAbortedException.class);
    }
    assertThat(trace).isEmpty();
  }

  @Test
  void supportsGivesTheBodyNoTransaction() throws Exception {
    assertThat(result(orders.supports(() -> resources.manager().getStatus())))
        .isEqualTo(Status.STATUS_NO_TRANSACTION);
  }

  @Test
  void bodysCallThroughItsBusinessObjectIsANewCall() throws Exception {
    List<Integer> depths = new CopyOnWriteArrayList<>();

    assertThat(result(orders.countDown(3, depths))).isEqualTo(4);
    assertThat(Collections.max(depths)).isLessThan(Collections.min(depths) + 20);
  }

  /** As a transactional observer does, or a JPA entity listener. */
  @Test
  void callWhileTheBodysTransactionEndsIsANewCall() throws Exception {
    var before = new CompletableFuture<CompletableFuture<Object>>();
    var after = new CompletableFuture<CompletableFuture<Object>>();
    Callable<CompletableFuture<Object>> id = () -> completedFuture(current.id());
    var callers =
        new Synchronization() {
          @Override
          public void beforeCompletion() {
            callInto(before);
          }

          @Override
          public void afterCompletion(int status) {
            callInto(after);
          }

          private void callInto(CompletableFuture<CompletableFuture<Object>> call) {
            try {
              call.complete(orders.run(id));
            } catch (Exception failure) {
              call.completeExceptionally(failure);
            }
          }
        };

    Object first =
        result(
            orders.run(
                () -> {
                  resources.registry().registerInterposedSynchronization(callers);
                  return id.call();
                }));

    assertThat(List.of(first, result(result(before)), result(result(after))))
        .doesNotHaveDuplicates();
  }

  @Test
  void rolesAreCheckedAtOnceAndThePrincipalReachesEveryKindOfExecutor() throws Exception {
    assertThatThrownBy(orders::guarded).isInstanceOf(EJBAccessException.class);

    request.login(Server.USER, Server.PASSWORD);
    try {
      assertThat(result(orders.guarded())).isEqualTo(Server.USER);
      assertThat(result(orders.guardedOnAPool())).isEqualTo(Server.USER);
      assertThat(result(orders.guardedOnAPlainExecutor())).isEqualTo(Server.USER);
    } finally {
      request.logout();
    }
  }

  @Test
  void refusalLeavesTheCallersTransactionAlone() throws Exception {
    orders.tiny(() -> await(gate));
    transaction.begin();
    write("kept");

    assertThatThrownBy(() -> orders.tiny(() -> ""))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("Orders.tiny");
    transaction.commit();
    assertThat(rows()).containsExactly("kept");
  }

  @Test
  void failuresFollowTheRulesOfEjb() throws Exception {
    var system =
        orders.run(
            () -> {
              throw new IllegalStateException(write("system"));
            });
    var checked =
        orders.run(
            () -> {
              throw new IOException(write("checked"));
            });
    var returned = orders.run(() -> failedFuture(new IllegalStateException(write("returned"))));

    assertThat(failure(system)).isInstanceOf(EJBException.class).hasRootCauseMessage("system");
    assertThat(failure(checked)).isInstanceOf(IOException.class);
    assertThat(failure(returned)).isInstanceOf(IllegalStateException.class);
    assertThat(rows()).containsExactlyInAnyOrder("checked", "returned");
  }

  @Test
  void voidMethodFiresItsFailureAndIsCounted() throws Exception {
    orders.fire(
        () -> {
          throw new IllegalStateException("no stock");
        });

    AsyncFailure failure = failures.next();
    assertThat(failure.call().beanClass()).isEqualTo(Orders.class);
    assertThat(failure.cause()).hasRootCauseMessage("no stock");
    assertThat(monitor.stats().total().ended(AsyncOutcome.FAILED)).isPositive();
  }

  @Test
  void everyFailedAttemptRollsBack() throws Exception {
    var call =
        orders.retried(
            () ->
                switch (write(current.attempt())) {
                  case "1" -> throw new IOException();
                  case "2" -> throw new IllegalStateException();
                  case "3" -> failedFuture(new IOException());
                  case "4" -> {
                    clock.advanceMinutes(10);
                    yield completedFuture("too late");
                  }
                  default -> completedFuture("done");
                });
    Await.until(
        "the last attempt",
        () -> {
          clock.advanceMinutes(0);
          return call.isDone();
        });

    assertThat(result(call)).isEqualTo("done");
    assertThat(rows()).containsExactly("5");
  }

  @Test
  void bodyThatOutlivesItsTimeoutRollsBack() throws Exception {
    var call =
        orders.timed(
            () -> {
              write("too late");
              clock.advanceMinutes(10);
              return "done";
            });

    assertThat(failure(call)).isInstanceOf(TimeoutException.class);
    monitor.awaitIdle();
    assertThat(rows()).isEmpty();
  }

  @Test
  void keysRatesAndDelaysHoldCallsBack() throws Exception {
    orders.keyed(1, () -> await(gate) && trace.add("first"));
    var second = orders.keyed(1, () -> trace.add("second"));
    result(orders.keyed(2, () -> trace.add("other key")));
    result(orders.rated());
    var rated = orders.rated();
    var later = orders.later();
    assertThat(List.of(second, rated, later)).noneMatch(Future::isDone);

    gate.countDown();
    clock.advanceMinutes(60);
    result(CompletableFuture.allOf(second, rated, later));
    assertThat(trace).containsExactly("other key", "first", "second");
  }

  @Test
  void scheduleRunsThroughAnInterfaceInATransaction() throws Exception {
    int before = mailbox.collections();
    clock.advanceMinutes(24 * 60);

    Await.until("a run", () -> mailbox.collections() == before + 1);
  }

  @Test
  void callersOfASingletonDoNotWaitForItsBodies() throws Exception {
    var running = new CountDownLatch(2);
    Callable<Object> body =
        () -> {
          running.countDown();
          return await(gate);
        };
    List<Future<Object>> bodies = List.of(mailbox.run(body), described.run(body));
    await(running);

    assertThat(result(mailbox.run(() -> "read lock"))).isEqualTo("read lock");
    assertThat(result(described.run(() -> "read lock in XML"))).isEqualTo("read lock in XML");
    assertThat(bodies).noneMatch(Future::isDone);
  }

  /** WildFly's pool has 16 instances for each processor, and the executor has 200 threads. */
  @Test
  void callersDoNotWaitForAPooledInstance() throws Exception {
    List<CompletableFuture<Object>> calls = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      calls.add(orders.run(() -> completedFuture(await(gate))));
    }

    assertThat(calls).noneMatch(Future::isDone);
    gate.countDown();
    result(CompletableFuture.allOf(calls.toArray(CompletableFuture<?>[]::new)));
  }

  @Test
  void defaultAndListedInterceptorsRunTwiceAndTheRestOnce() throws Exception {
    result(orders.traced(trace));
    result(mailbox.post(trace));

    assertThat(trace)
        .containsExactly(
            "default", "listed", "default", "listed", "bound", "body", "decorator", "body");
  }

  @Test
  void interceptorThatProceedsAgainMakesNoNewCall() throws Exception {
    var call =
        orders.triedAgain(
            () -> {
              trace.add("body");
              throw new IOException();
            });

    assertThat(failure(call)).isInstanceOf(IOException.class);
    assertThat(trace).hasSize(2);
  }

  @Test
  void unfinishedStagesHoldNoPooledInstance() throws Exception {
    var stage = new CompletableFuture<Object>();
    for (int i = 0; i < 300; i++) {
      orders.run(() -> stage);
    }
    try {
      assertThat(result(orders.run(() -> completedFuture("ran")))).isEqualTo("ran");
    } finally {
      stage.complete("done");
    }
  }

  @Test
  void neverAndWasCancelCalledThrow() throws Exception {
    assertThatThrownBy(() -> result(orders.cancelled()))
        .hasRootCauseInstanceOf(IllegalStateException.class);
    transaction.begin();
    assertThatThrownBy(orders::never).isInstanceOf(EJBException.class);
  }

  @Test
  void singletonCanCallItselfFromATimerButNotWhileItStarts() throws Exception {
    assertThat(starter.threads().get(0)).isCompletedExceptionally();
    assertThat(result(starter.threads().get(1))).startsWith("cdi-async-pool");
  }

  @Test
  void singletonCanWaitForAnotherBeansCallWhileItStarts() {
    assertThat(preloader.loaded()).isEqualTo("loaded");
  }

  @Test
  void containersOwnAnnotationIsLeftToIt() throws Exception {
    assertThat(result(orders.leftToTheContainer()))
        .matches("EJB default - \\d+|__ejb-thread-pool\\d+");
  }

  @Test
  void deploymentWarnsOfWhatMaySurprise(App app) throws Exception {
    assertThat(app.log())
        .containsPattern("CDIASYNC-226.*Orders.traced.*Listed is a default or listed interceptor")
        .containsPattern("CDIASYNC-226.*ByDefault is a default or listed interceptor")
        .containsPattern("CDIASYNC-226.*Orders.never.*it is NEVER")
        .containsPattern("CDIASYNC-226.*Orders.cancelled.*wasCancelCalled")
        .containsPattern("CDIASYNC-226.*Described.run.*write\\(\\) takes")
        .containsPattern("CDIASYNC-210.*Orders.never.*in an EJB")
        .doesNotContainPattern("Orders.guarded.*wasCancelCalled|only its annotations were checked");
  }
}
