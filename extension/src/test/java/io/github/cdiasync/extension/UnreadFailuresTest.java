package io.github.cdiasync.extension;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.logging.Level;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The warning for a failed future that nobody read. Shutdown logs all that are still unread. */
class UnreadFailuresTest {
  @RegisterExtension final App app = new App();

  private final RuntimeException boom = new IllegalStateException("boom");
  private Work work;

  @BeforeEach
  void start() {
    work = app.start(Work.class).get(Work.class);
  }

  private CompletableFuture<String> failAfter(Runnable wait, RuntimeException failure) {
    return work.supply(
        () -> {
          wait.run();
          throw failure;
        });
  }

  private CompletableFuture<String> failed() {
    CompletableFuture<String> future = failAfter(() -> {}, boom);
    app.awaitIdle();
    return future;
  }

  private Map<String, Consumer<CompletableFuture<String>>> waysToPassItOn() {
    return Map.of(
        "exceptionally", f -> f.exceptionally(e -> ""),
        "whenComplete", f -> f.whenComplete((v, e) -> {}),
        "thenApply", f -> f.thenApply(v -> v),
        "handleAsync", f -> f.handleAsync((v, e) -> v),
        "thenCompose", f -> completedFuture("").thenCompose(v -> f),
        "thenCombine", f -> completedFuture("").thenCombine(f, String::concat),
        "applyToEither", f -> new CompletableFuture<String>().applyToEither(f, v -> v),
        "copy", CompletableFuture::copy,
        "minimalCompletionStage", CompletableFuture::minimalCompletionStage);
  }

  @Test
  void itIsLoggedOnceTheFutureIsUnreachable() {
    failed();
    Waiting.until(
        "the warning",
        () -> {
          System.gc();
          return !app.logs.warnings().isEmpty();
        });
    app.close();

    assertThat(app.logs.at(Level.WARNING))
        .singleElement()
        .satisfies(
            log -> {
              assertThat(log.getMessage()).contains("Work.supply(Supplier)", "nobody read");
              assertThat(log.getThrown()).isSameAs(boom);
            });
  }

  @Test
  void pollingAndGivingUpAreNotReading() {
    Gate gate = app.gate();
    CompletableFuture<String> future = failAfter(gate::pass, boom);
    assertThat(future.getNow("not yet")).isEqualTo("not yet");
    assertThat(catchThrowable(() -> future.get(1, TimeUnit.MILLISECONDS)))
        .isInstanceOf(TimeoutException.class);
    gate.open();
    app.awaitIdle();
    assertThat(future.isDone()).isTrue();
    app.close();

    assertThat(app.logs.warnings()).singleElement().asString().contains("nobody read");
  }

  @Test
  void givingAFutureATimeLimitIsNotReading() {
    Gate gate = app.gate();
    failAfter(gate::pass, boom).orTimeout(1, TimeUnit.DAYS);
    failAfter(gate::pass, boom).completeOnTimeout("late", 1, TimeUnit.DAYS);
    gate.open();
    failed().orTimeout(1, TimeUnit.DAYS);

    app.close();

    assertThat(app.logs.warnings()).singleElement().asString().contains("3 time(s)", "nobody read");
  }

  @Test
  void timeLimitOnAFutureStillWorksAndALaterFailureIsLogged() {
    Gate gate = app.gate();
    Future<String> failing = failAfter(gate::pass, boom).orTimeout(1, TimeUnit.MILLISECONDS);
    Future<String> replaced =
        failAfter(gate::pass, boom).completeOnTimeout("late", 1, TimeUnit.MILLISECONDS);

    assertThat(Waiting.failureOf(failing)).isInstanceOf(TimeoutException.class);
    assertThat(Waiting.resultOf(replaced)).isEqualTo("late");
    gate.open();
    app.close();
    assertThat(app.logs.at(Level.WARNING))
        .extracting(log -> log.getThrown())
        .containsExactly(boom, boom);
  }

  @Test
  void readingDrawsNoWarning() {
    assertThat(catchThrowable(failed()::join)).hasCause(boom);
    assertThat(catchThrowable(failed()::get)).hasCause(boom);
    assertThat(catchThrowable(() -> failed().get(1, TimeUnit.SECONDS))).hasCause(boom);
    assertThat(catchThrowable(() -> failed().getNow(""))).hasCause(boom);
    assertThat(failed().isCompletedExceptionally()).isTrue();
    CompletableFuture<String> inner = failed();
    assertThat(Waiting.failureOf(work.stage(() -> inner).toCompletableFuture())).isSameAs(boom);
    app.close();

    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void chainingAndComposingDrawNoWarningBeforeOrAfterTheFailure() {
    waysToPassItOn()
        .forEach(
            (name, way) -> {
              Gate gate = app.gate();
              way.accept(failAfter(gate::pass, new IllegalStateException(name + " before")));
              CompletableFuture<String> early =
                  failAfter(() -> {}, new IllegalStateException(name));
              gate.open();
              app.awaitIdle();
              way.accept(early);
            });
    app.close();

    assertThat(app.logs.at(Level.WARNING)).extracting(log -> log.getThrown()).isEmpty();
  }

  @Test
  void allOfAndAnyOfCountIfTheyComeBeforeTheFailure() {
    Gate gate = app.gate();
    Future<?> all =
        CompletableFuture.allOf(failAfter(gate::pass, boom), failAfter(gate::pass, boom));
    Future<?> any = CompletableFuture.anyOf(failAfter(gate::pass, boom), new CompletableFuture<>());
    gate.open();
    assertThat(List.of(Waiting.failureOf(all), Waiting.failureOf(any))).containsOnly(boom);
    app.close();

    assertThat(app.logs.warnings()).isEmpty();
  }

  /** The JDK reads a finished future's field there, and calls none of its methods. */
  @Test
  void allOfAfterTheFailureCannotBeSeenAndTheWarningSaysSo() {
    assertThat(Waiting.failureOf(CompletableFuture.allOf(failed(), completedFuture(""))))
        .isSameAs(boom);
    app.close();

    assertThat(app.logs.warnings()).singleElement().asString().contains("allOf");
  }

  @Test
  void aCancelledOrSuccessfulFutureNeedsNoReader() {
    work.supply(() -> "fine");
    work.stage(CompletableFuture::new).toCompletableFuture().cancel(false);
    app.close();

    assertThat(app.logs.warnings()).isEmpty();
  }
}
