package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.failureOf;
import static io.github.cdiasync.it.control.Waiting.resultOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import javax.transaction.xa.XAResource;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

/** Retries, keys, rates and delays with the platform's own executor and transactions. */
@InContainer
class BackgroundWorkIT extends Fixture {
  @ApplicationScoped
  static class Jobs {
    @Async(afterCommit = true, runTimeout = "10m")
    @Async.Retry(delay = "0s")
    @Transactional(dontRollbackOn = IllegalStateException.class)
    public CompletableFuture<String> retried(Callable<CompletableFuture<String>> body)
        throws Exception {
      return body.call();
    }

    @Async(afterCommit = true)
    @Transactional
    public void keyed(@Async.Key long customer, Runnable body) {
      body.run();
    }

    @Async(afterCommit = true, whenBusy = Async.WhenBusy.REPLACE, delay = "1m")
    public void latest(@Async.Key String id, Runnable body) {
      body.run();
    }

    @Async
    public CompletableFuture<Object> elsewhere(Callable<Object> body) {
      return outcomeOf(body);
    }

    @Async(rateLimit = "1/m")
    public CompletableFuture<String> rated() {
      return completedFuture(MDC.get("order"));
    }
  }

  @Inject Jobs jobs;
  @Inject CurrentCall current;

  private String write() {
    return notes.add(Integer.toString(current.attempt()));
  }

  /** Rings the alarms of retries, which are due at once, until the future is done. */
  private <T> CompletableFuture<T> retrying(CompletableFuture<T> future) throws Exception {
    Await.until(
        "the last attempt",
        () -> {
          clock.advanceMinutes(0);
          return future.isDone();
        });
    return future;
  }

  @Test
  void everyFailedAttemptRollsBackAndHasTheCallersContext() throws Exception {
    MDC.put("order", "7");
    label.set("caller's");
    var future =
        jobs.retried(
            () -> {
              ran.add(MDC.get("order") + " " + label.get());
              return switch (write()) {
                case "1" -> throw new IOException("checked");
                case "2" -> failedFuture(new IllegalStateException("listed in dontRollbackOn"));
                default -> completedFuture("done");
              };
            });

    assertThat(resultOf(retrying(future))).isEqualTo("done");
    assertThat(notes.all()).containsExactly("3");
    assertThat(ran).hasSize(3).containsOnly("7 caller's");
  }

  /** The earlier commit has freed its locks, and its thread has yet to hear that it is over. */
  @Test
  void keyKeepsTheOrderOfCommitsThatOverlap() throws Exception {
    var earlierCommits = new CompletableFuture<Object>();
    var laterCommits = new CompletableFuture<Thread>();
    var later =
        jobs.elsewhere(
            () -> {
              resultOf(earlierCommits);
              return commitACall("later", () -> laterCommits.complete(Thread.currentThread()));
            });

    commitACall(
        "earlier",
        () -> {
          earlierCommits.complete(null);
          Thread other = resultOf(laterCommits);
          Await.until(
              "the later commit waits or is over",
              () -> later.isDone() || other.getState() == Thread.State.TIMED_WAITING);
          return null;
        });

    resultOf(later);
    awaitIdle();
    assertThat(ran).containsExactly("earlier", "later");
  }

  private Object commitACall(String name, Callable<Object> whileTheResourceCommits)
      throws Exception {
    InvocationHandler resource =
        (self, method, arguments) ->
            switch (method.getName()) {
              case "commit" -> whileTheResourceCommits.call();
              case "isSameRM", "equals" -> self == arguments[0];
              case "setTransactionTimeout" -> false;
              case "toString" -> name;
              default -> method.getReturnType() == int.class ? 0 : null;
            };
    resources.manager().begin();
    resources
        .manager()
        .getTransaction()
        .enlistResource(
            (XAResource)
                Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {XAResource.class}, resource));
    jobs.keyed(1, () -> ran.add(name));
    resources.manager().commit();
    return name;
  }

  @Test
  void lastAttemptRollsBackToo() throws Exception {
    var future =
        jobs.retried(
            () -> {
              throw new IOException(write());
            });

    assertThat(failureOf(retrying(future))).hasMessage("3");
    assertThat(notes.all()).isEmpty();
  }

  @Test
  void failedCommitIsRetried() throws Exception {
    notes.add("taken");
    var future =
        jobs.retried(
            () -> {
              if (write().equals("1")) {
                beforeCompletion(() -> notes.add("taken"));
              }
              return completedFuture("done");
            });

    resultOf(retrying(future));
    assertThat(notes.all()).containsExactly("2", "taken");
  }

  @Test
  void attemptThatOutlivesItsRunTimeoutRollsBack() throws Exception {
    var future =
        jobs.retried(
            () -> {
              if (write().equals("1")) {
                clock.advanceMinutes(10);
              }
              return completedFuture("done");
            });

    resultOf(retrying(future));
    assertThat(notes.all()).containsExactly("2");
  }

  @Test
  void runTimeoutDuringTheCommitRepeatsNothing() throws Exception {
    var future =
        jobs.retried(
            () -> {
              beforeCompletion(() -> clock.advanceMinutes(10));
              return completedFuture(write());
            });

    assertThat(resultOf(retrying(future))).isEqualTo("1");
    assertThat(notes.all()).containsExactly("1");
  }

  @Test
  void callsOfAKeyRunInTheOrderOfTheirCommitsAndSeeEachOthersRows() throws Exception {
    transaction.begin();
    jobs.keyed(7, () -> ran.add("made first, saw " + notes.all()));
    outsideTheTransaction(
        () -> {
          jobs.keyed(
              7,
              () -> {
                gate.pass();
                notes.add("row");
              });
          return null;
        });
    transaction.commit();
    gate.open();
    awaitIdle();

    assertThat(ran).containsExactly("made first, saw [row]");
  }

  @Test
  void callThatIsRolledBackReplacesNothing() throws Exception {
    jobs.latest("a", () -> ran.add("old"));
    transaction.begin();
    jobs.latest("a", () -> ran.add("committed"));
    transaction.commit();
    transaction.begin();
    jobs.latest("a", () -> ran.add("rolled back"));
    transaction.rollback();
    clock.advanceMinutes(1);
    awaitIdle();

    assertThat(ran).containsExactly("committed");
  }

  @Test
  void callThatWaitedForTheRateHasItsCallersContext() throws Exception {
    resultOf(jobs.rated());
    MDC.put("order", "7");
    var waiting = jobs.rated();
    MDC.clear();

    assertThat(waiting).isNotDone();
    clock.advanceMinutes(1);
    assertThat(resultOf(waiting)).isEqualTo("7");
  }
}
