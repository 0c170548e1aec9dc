package io.github.cdiasync.opentelemetry;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.junit.AsyncTestControl;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

@ApplicationScoped
class Mailer {
  @Async(value = "mail", startTimeout = "1h")
  CompletableFuture<String> send(String address, Supplier<CompletableFuture<String>> body) {
    return body.get();
  }

  /**
   * Makes five calls on a pool with one thread and a queue of two, and has each end in another way.
   * At {@code whileBusy} one runs and two wait.
   */
  static void endOneInEachWay(Mailer mailer, AsyncTestControl calls, Runnable whileBusy) {
    Future<String> failed =
        mailer.send(
            "secret", () -> CompletableFuture.failedFuture(new IllegalStateException("bounced")));
    assertThatThrownBy(failed::get).hasRootCauseMessage("bounced");
    calls.awaitIdle();

    CompletableFuture<Void> started = new CompletableFuture<>();
    CompletableFuture<String> release = new CompletableFuture<>();
    mailer.send(
        "secret",
        () -> {
          started.complete(null);
          return completedFuture(release.join());
        });
    try {
      started.join();
      Future<String> cancelled = mailer.send("secret", () -> null);
      Future<String> late = mailer.send("secret", () -> null);
      assertThatThrownBy(() -> mailer.send("secret", () -> null))
          .isInstanceOf(RejectedExecutionException.class);
      whileBusy.run();
      cancelled.cancel(false);
      calls.advanceTime(Duration.ofHours(1));
      assertThatThrownBy(late::get).hasCauseInstanceOf(TimeoutException.class);
    } finally {
      release.complete("sent");
    }
    calls.awaitIdle();
  }

  /** A bean with a retry, a merge and a schedule. */
  @ApplicationScoped
  static class Digest {
    @Inject CurrentCall call;

    @Async(whenBusy = Async.WhenBusy.SKIP)
    @Async.Retry
    @Async.Schedule(every = "${digest:off}")
    void send() throws IOException {
      if (call.attempt() == 1) {
        throw new IOException();
      }
    }

    /** In manual mode: one retry, two merged calls and three skipped runs. */
    static void retryMergeAndSkip(Digest digest, AsyncTestControl calls) throws IOException {
      for (int i = 0; i < 3; i++) {
        digest.send();
      }
      calls.advanceTime(Duration.ofHours(3));
      calls.awaitIdle();
    }
  }
}
