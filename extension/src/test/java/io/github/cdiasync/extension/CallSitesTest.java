package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CallSitesTest {
  @RegisterExtension final App app = new App();

  @ApplicationScoped
  static class Printer {
    @Async
    CompletableFuture<String> print() {
      return CompletableFuture.failedFuture(new IOException("no paper"));
    }

    @Async
    void eject() {
      throw new IllegalStateException("jam");
    }

    @Async(timeout = "1s")
    CompletableFuture<String> stall() {
      return new CompletableFuture<>();
    }
  }

  record Invoices(Printer printer) {
    CompletableFuture<String> print() {
      return printer.print();
    }
  }

  record Labels(Printer printer) {
    CompletableFuture<String> print() {
      return printer.print();
    }
  }

  private Printer start() {
    return app.set("call-sites", "true").start(Printer.class, Work.class).get(Printer.class);
  }

  private static List<String> callers(Throwable failure) {
    return Arrays.stream(failure.getSuppressed())
        .map(site -> site.getStackTrace()[0].getClassName())
        .toList();
  }

  @Test
  void eachFailureShowsItsOwnCallerAndKeepsItsType() {
    Printer printer = start();
    Throwable first = failureOf(new Invoices(printer).print());
    Throwable second = failureOf(new Labels(printer).print());

    assertThat(List.of(first, second)).hasOnlyElementsOfType(IOException.class);
    assertThat(callers(first)).containsExactly(Invoices.class.getName());
    assertThat(callers(second)).containsExactly(Labels.class.getName());
  }

  @Test
  void eventsAndTimeoutsShowTheCallerToo() {
    Printer printer = start();
    printer.eject();
    Future<String> stalled = printer.stall();
    app.timer.advance(Duration.ofSeconds(1));
    app.awaitIdle();

    assertThat(callers(app.failures().get(0).cause())).containsExactly(getClass().getName());
    assertThat(callers(failureOf(stalled))).containsExactly(getClass().getName());
  }

  @Test
  void aFailureThatPassesThroughTwoCallsShowsBothCallers() {
    Invoices invoices = new Invoices(start());

    assertThat(callers(failureOf(app.get(Work.class).stage(invoices::print).toCompletableFuture())))
        .containsExactly(Invoices.class.getName(), getClass().getName());
  }

  @Test
  void anExceptionThatIsThrownAgainAndAgainStopsGrowing() {
    start();
    IOException kept = new IOException("kept");
    for (int i = 0; i < 100; i++) {
      failureOf(
          app.get(Work.class)
              .stage(() -> CompletableFuture.failedFuture(kept))
              .toCompletableFuture());
    }

    assertThat(kept.getSuppressed()).hasSize(16);
  }

  @Test
  void nothingIsAddedByDefault() {
    assertThat(failureOf(app.start(Printer.class).get(Printer.class).print()))
        .hasNoSuppressedExceptions();
  }
}
