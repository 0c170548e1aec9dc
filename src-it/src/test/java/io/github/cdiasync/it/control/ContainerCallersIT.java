package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.failureOf;
import static io.github.cdiasync.it.control.Waiting.resultOf;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Server;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PostPersist;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.transaction.Transactional;
import java.security.Principal;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transactions with the parts that only a server has: JPA, EJB, observers' phases and users. */
@InContainer
@Needs(SERVER)
class ContainerCallersIT extends Fixture {
  record Signal(TransactionPhase phase, Runnable action) {
    void runIn(TransactionPhase now) {
      if (now == phase) {
        action.run();
      }
    }
  }

  @ApplicationScoped
  static class Calls {
    @PersistenceContext EntityManager entities;
    @Inject Notes notes;
    private final List<String> announced = new CopyOnWriteArrayList<>();

    @Async(afterCommit = true)
    <T> CompletableFuture<T> held(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(value = "single", afterCommit = true)
    <T> CompletableFuture<T> single(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(afterCommit = true, maxConcurrency = 1)
    <T> CompletableFuture<T> oneByOne(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(afterCommit = true)
    void announce(String text) {
      announced.add(text + (notes.all().contains(text) ? " found" : " missing"));
    }

    List<String> takeAnnounced() {
      List<String> taken = List.copyOf(announced);
      announced.clear();
      return taken;
    }

    @Async
    @Transactional
    CompletableFuture<String> save(String text) {
      entities.persist(new Note(text));
      return completedFuture(text);
    }
  }

  @ApplicationScoped
  static class Observers {
    void before(@Observes(during = TransactionPhase.BEFORE_COMPLETION) Signal signal) {
      signal.runIn(TransactionPhase.BEFORE_COMPLETION);
    }

    void success(@Observes(during = TransactionPhase.AFTER_SUCCESS) Signal signal) {
      signal.runIn(TransactionPhase.AFTER_SUCCESS);
    }

    void failure(@Observes(during = TransactionPhase.AFTER_FAILURE) Signal signal) {
      signal.runIn(TransactionPhase.AFTER_FAILURE);
    }

    void completion(@Observes(during = TransactionPhase.AFTER_COMPLETION) Signal signal) {
      signal.runIn(TransactionPhase.AFTER_COMPLETION);
    }
  }

  /** Is called while JPA flushes, which here is during the commit. */
  public static class Listener {
    @Inject Calls calls;

    @PostPersist
    void inserted(Note note) {
      calls.announce(note.text());
    }
  }

  @Inject Calls calls;
  @Inject Clerk clerk;
  @Inject Event<Signal> signals;
  @Inject HttpServletRequest request;
  @Inject Principal principal;
  @PersistenceContext EntityManager entities;

  @BeforeEach
  void forgetAnnouncements() {
    calls.takeAnnounced();
  }

  @Test
  void callFromAnEntityListenerFindsItsRow() throws Exception {
    transaction.begin();
    entities.persist(new Note("order"));
    transaction.commit();

    awaitIdle();
    assertThat(calls.takeAnnounced()).containsExactly("order found");
  }

  @Test
  void callFromAnEntityListenerNeverRunsAfterARollback() throws Exception {
    transaction.begin();
    entities.persist(new Note("order"));
    entities.flush();
    assertThat(monitor.inFlight()).isOne();
    transaction.rollback();

    awaitIdle();
    assertThat(calls.takeAnnounced()).isEmpty();
  }

  @Test
  void flushThatBreaksAConstraintAtTheCommitFailsTheCall() throws Exception {
    notes.add("taken");
    assertThat(resultOf(calls.save("free"))).isEqualTo("free");
    assertThat(failureOf(calls.save("taken"))).hasStackTraceContaining("primary key violation");

    awaitIdle();
    assertThat(calls.takeAnnounced()).containsExactly("free found");
  }

  @ParameterizedTest
  @ValueSource(strings = {"BEFORE_COMPLETION", "AFTER_SUCCESS", "AFTER_COMPLETION"})
  void callFromATransactionalObserverRunsAfterTheHeldOnes(String phase) throws Exception {
    transaction.begin();
    signals.fire(
        new Signal(
            TransactionPhase.valueOf(phase), () -> calls.single(() -> ran.addAll(notes.all()))));
    calls.single(() -> ran.add("held"));
    notes.add("order");
    transaction.commit();

    awaitIdle();
    assertThat(ran).containsExactly("held", "order");
  }

  @Test
  void callFromAnObserverOfFailure() throws Exception {
    var made = new CompletableFuture<Future<Boolean>>();
    transaction.begin();
    signals.fire(
        new Signal(TransactionPhase.AFTER_FAILURE, () -> made.complete(calls.held(() -> true))));
    transaction.rollback();

    assertMadeAfterARollback(resultOf(made));
  }

  @Test
  void sessionBeansTransactionHoldsACall() throws Exception {
    clerk.run(
        () -> {
          calls.announce("order");
          assertThat(monitor.stats().total().waiting()).isOne();
          notes.add("order");
        });

    awaitIdle();
    assertThat(calls.takeAnnounced()).containsExactly("order found");
  }

  @Test
  void eachCallKeepsItsOwnUserThroughTheHoldAndTheLine() throws Exception {
    Callable<String> user = () -> gate.pass() ? principal.getName() : "";
    transaction.begin();
    var anonymousFirst = calls.oneByOne(user);
    request.login(Server.USER, Server.PASSWORD);
    var ofTheUser = List.of(calls.held(user), calls.single(user), calls.oneByOne(user));
    request.logout();
    var anonymous =
        List.of(anonymousFirst, calls.held(user), calls.single(user), calls.oneByOne(user));
    transaction.commit();
    gate.open();

    for (var future : ofTheUser) {
      assertThat(resultOf(future)).isEqualTo(Server.USER);
    }
    for (var future : anonymous) {
      assertThat(resultOf(future)).isEqualToIgnoringCase("anonymous");
    }
  }

  @Test
  void anonymousCallDoesNotGetTheUserWhoCommits() throws Exception {
    transaction.begin();
    var anonymous = List.of(calls.held(principal::getName), calls.single(principal::getName));
    request.login(Server.USER, Server.PASSWORD);
    transaction.commit();
    request.logout();

    for (var future : anonymous) {
      assertThat(resultOf(future)).isEqualToIgnoringCase("anonymous");
    }
  }
}
