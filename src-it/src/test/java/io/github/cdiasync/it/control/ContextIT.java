package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.failureOf;
import static io.github.cdiasync.it.control.Waiting.resultOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.transaction.Status;
import jakarta.transaction.Transactional;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

@InContainer
class ContextIT extends Fixture {
  static class Session {
    private final AtomicInteger closed = new AtomicInteger();

    /** Also tells the instances behind a proxy apart. */
    AtomicInteger closings() {
      return closed;
    }
  }

  @ApplicationScoped
  static class Calls {
    @Produces
    @RequestScoped
    Session open() {
      return new Session();
    }

    void close(@Disposes Session session) {
      session.closed.incrementAndGet();
    }

    @Async("single")
    <T> CompletableFuture<T> single(Callable<T> body) throws Exception {
      return completedFuture(body.call());
    }

    @Async
    <T> CompletableFuture<T> onDefault(Callable<T> body) throws Exception {
      return completedFuture(body.call());
    }

    @Async
    void fireAndForget(Callable<?> body) throws Exception {
      body.call();
    }

    @Async(timeout = "1m")
    void timed(Runnable body) {
      body.run();
    }

    @Async("callerRuns")
    @Transactional
    <T> CompletableFuture<T> callerRuns(Callable<T> body) {
      return outcomeOf(body);
    }
  }

  /** Throws the argument of a {@link Sabotaged} call, on the worker. */
  @ApplicationScoped
  static class Saboteur implements AsyncTaskDecorator {
    @Override
    public Runnable decorate(AsyncCall call, Runnable task) {
      if (call.method().getDeclaringClass() != Sabotaged.class) {
        return task;
      }
      return () -> {
        if (call.arguments().get(0) instanceof Error error) {
          throw error;
        }
        throw (RuntimeException) call.arguments().get(0);
      };
    }
  }

  @ApplicationScoped
  static class Sabotaged {
    @Async("single")
    CompletableFuture<Void> onOurPool(Throwable failure) {
      return completedFuture(null);
    }

    @Async(maxConcurrency = 1)
    CompletableFuture<Void> onDefaultAfterALimit(Throwable failure) {
      return completedFuture(null);
    }
  }

  @Inject Sabotaged sabotaged;
  @Inject Calls calls;
  @Inject CallerRuns callerRuns;
  @Inject Session session;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachCallGetsItsOwnResourceDisposedOnce(boolean onOurPool) throws Exception {
    List<AtomicInteger> used = new CopyOnWriteArrayList<>();
    Callable<Boolean> returns = () -> used.add(session.closings());
    Callable<Boolean> fails =
        () -> {
          returns.call();
          throw new IOException();
        };
    resultOf(onOurPool ? calls.single(returns) : calls.onDefault(returns));
    failureOf(onOurPool ? calls.single(fails) : calls.onDefault(fails));

    assertThat(used).doesNotHaveDuplicates().doesNotContain(session.closings());
    assertThat(used).map(AtomicInteger::get).containsExactly(1, 1);
    assertThat(session.closings()).hasValue(0);
  }

  @Test
  void workerAndFailureObserverSeeTheContextOfTheCall() throws Exception {
    MDC.put("id", "1");
    label.set("first");
    calls.fireAndForget(
        () -> {
          gate.pass();
          throw new IOException(MDC.get("id") + " " + label.get());
        });
    MDC.put("id", "2");
    label.set("second");
    gate.open();

    assertThat(failuresWhenIdle())
        .map(seen -> List.of(seen.cause().getMessage(), seen.mdc(), seen.label()))
        .containsExactly(List.of("1 first", "1", "first"));
  }

  @Test
  void decoratorsFailureIsNotWrappedByTheServersContext() throws Exception {
    for (Throwable failure : List.of(new IllegalStateException(), new StackOverflowError())) {
      assertThat(failureOf(sabotaged.onOurPool(failure))).isSameAs(failure);
      assertThat(failureOf(sabotaged.onDefaultAfterALimit(failure))).isSameAs(failure);
    }
  }

  @Test
  void observerOfATimeoutHasTheMdcButNoDecorator() throws Exception {
    MDC.put("id", "1");
    label.set("first");
    calls.timed(gate::pass);
    MDC.put("id", "2");
    gate.awaitArrivals(1);
    clock.advanceMinutes(1);
    gate.open();

    assertThat(failuresWhenIdle())
        .map(
            seen -> seen.cause().getClass().getSimpleName() + " " + seen.mdc() + " " + seen.label())
        .containsExactly("TimeoutException 1 null");
  }

  @Test
  void nextCallOnTheThreadSeesNoOldMdc() throws Exception {
    MDC.put("id", "1");
    resultOf(calls.single(() -> MDC.putCloseable("added", "by the body")));
    MDC.clear();

    assertThat(resultOf(calls.single(MDC::getCopyOfContextMap))).isNullOrEmpty();
  }

  @Test
  void bodyRunOnTheCallerLeavesItsContextAloneAndJoinsNoTransaction() throws Exception {
    callerRuns.fill(gate);
    AtomicInteger callers = session.closings();
    MDC.put("id", "caller");
    transaction.begin();
    notes.add("caller");

    var thread =
        calls.callerRuns(
            () -> {
              MDC.put("id", "body");
              notes.add("body");
              return Thread.currentThread();
            });

    assertThat(resultOf(thread)).isSameAs(Thread.currentThread());
    assertThat(MDC.get("id")).isEqualTo("caller");
    assertThat(session.closings()).isSameAs(callers);
    assertThat(callers).hasValue(0);
    assertThat(transaction.getStatus()).isEqualTo(Status.STATUS_ACTIVE);
    notes.add("caller again");
    transaction.rollback();
    assertThat(notes.all()).containsExactly("body");
  }
}
