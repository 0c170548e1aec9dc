package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.failureOf;
import static io.github.cdiasync.it.control.Waiting.resultOf;
import static io.github.cdiasync.it.harness.Platform.OPENWEBBEANS_SE;
import static io.github.cdiasync.it.harness.Platform.TOMCAT_OPENWEBBEANS;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.eclipse.microprofile.faulttolerance.Retry;
import org.junit.jupiter.api.Test;

@InContainer
@SkipOn(
    value = {OPENWEBBEANS_SE, TOMCAT_OPENWEBBEANS},
    because = "SmallRye Fault Tolerance intercepts nothing on it")
class RetriesIT extends Fixture {
  @ApplicationScoped
  static class Importer {
    @Inject Store store;

    @Async(afterCommit = true)
    @Retry(maxRetries = 2, jitter = 0)
    public void importBatch(Runnable batch) {
      store.save(batch);
    }
  }

  @ApplicationScoped
  static class Store {
    @Transactional
    public void save(Runnable batch) {
      batch.run();
    }
  }

  @ApplicationScoped
  static class Calls {
    @Async("single")
    @Retry(maxRetries = 2, jitter = 0)
    public void send(Runnable attempt) {
      attempt.run();
    }

    @Async
    @Retry(maxRetries = 2, jitter = 0)
    public CompletableFuture<String> fetch(Supplier<CompletableFuture<String>> attempt) {
      return attempt.get();
    }

    @Async(timeout = "10m")
    @Retry(maxRetries = 2, jitter = 0, abortOn = InterruptedException.class)
    public CompletableFuture<String> timed(Callable<String> attempt) throws Exception {
      return completedFuture(attempt.call());
    }

    @Async
    @Retry(maxRetries = 2, jitter = 0)
    @Transactional
    public CompletableFuture<String> inOneTransaction(Supplier<String> attempt) {
      return completedFuture(attempt.get());
    }
  }

  @Inject Importer importer;
  @Inject Calls calls;
  private final AtomicInteger attempts = new AtomicInteger();

  @Test
  void attemptsRunOnTheWorkerAndOneEventFollowsTheLast() {
    calls.send(
        () -> {
          ran.add(Thread.currentThread().getName());
          throw new IllegalStateException("attempt " + attempts.incrementAndGet());
        });

    assertThat(failuresWhenIdle())
        .map(seen -> seen.cause().getMessage())
        .containsExactly("attempt 3");
    assertThat(ran).hasSize(3).allMatch(name -> name.startsWith("cdi-async-single-"));
  }

  @Test
  void futureGetsTheResultOfTheAttemptThatSucceeds() throws Exception {
    assertThat(resultOf(calls.fetch(() -> completedFuture(writeAndFailTwice())))).isEqualTo("3");
  }

  @Test
  void returnedFailedFutureIsNotRetried() throws Exception {
    var future =
        calls.fetch(() -> failedFuture(new IOException("attempt " + attempts.incrementAndGet())));

    assertThat(failureOf(future)).hasMessage("attempt 1");
  }

  @Test
  void timeoutCoversAllAttemptsAndItsInterruptEndsThem() throws Exception {
    var future =
        calls.timed(
            () -> {
              if (attempts.incrementAndGet() == 1) {
                clock.advanceMinutes(6);
                throw new IOException();
              }
              gate.open();
              new CountDownLatch(1).await(Waiting.GUARD_SECONDS, TimeUnit.SECONDS);
              return "not interrupted";
            });
    gate.pass();
    clock.advanceMinutes(4);

    assertThat(failureOf(future)).isInstanceOf(TimeoutException.class);
    awaitIdle();
    assertThat(attempts).hasValue(2);
  }

  @Test
  void transactionalOnTheSameMethodSpansAllAttempts() throws Exception {
    resultOf(calls.inOneTransaction(this::writeAndFailTwice));

    assertThat(notes.all()).containsExactly("1", "2", "3");
  }

  @Test
  void transactionalOnAnotherBeanGivesEachAttemptItsOwn() {
    importer.importBatch(this::writeAndFailTwice);

    assertThat(failuresWhenIdle()).isEmpty();
    assertThat(notes.all()).containsExactly("3");
  }

  @Test
  void transactionalOnAnotherBeanRetriesAFailedCommit() {
    notes.add("taken");
    importer.importBatch(
        () -> {
          if (notes.add(Integer.toString(attempts.incrementAndGet())).equals("1")) {
            beforeCompletion(() -> notes.add("taken"));
          }
        });

    assertThat(failuresWhenIdle()).isEmpty();
    assertThat(notes.all()).containsExactly("2", "taken");
  }

  private String writeAndFailTwice() {
    String attempt = notes.add(Integer.toString(attempts.incrementAndGet()));
    if (!attempt.equals("3")) {
      throw new IllegalStateException("attempt " + attempt);
    }
    return attempt;
  }
}
