package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Mail;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The code that the manual shows, and proof that it does what the manual says. */
public class ManualTest {
  private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

  @RegisterExtension final App app = new App();

  static class Choosing {
    @Async("reports")
    Future<String> byName() {
      return here();
    }

    @Async("${reports.executor:reports}")
    Future<String> byNameFromTheSettings() {
      return here();
    }

    @Async
    @Mail
    Future<String> byQualifier() {
      return here();
    }
  }

  @Test
  void executors() {
    Choosing bean =
        app.setRaw("reports.executor", "audit")
            .start(Choosing.class, Threads.Beans.class)
            .get(Choosing.class);

    assertThat(
            Stream.of(bean.byName(), bean.byNameFromTheSettings(), bean.byQualifier())
                .map(Waiting::resultOf))
        .containsExactly("reports", "audit", "mail");
  }

  static class Prices {
    @Async(maxConcurrency = 4, startTimeout = "5s", timeout = "30s")
    CompletionStage<String> quote(String product) {
      return new CompletableFuture<>();
    }
  }

  @Test
  void limits() {
    Prices prices = app.start(Prices.class, Threads.SameThread.class).get(Prices.class);
    List<CompletableFuture<String>> quotes =
        Stream.generate(() -> prices.quote("tea").toCompletableFuture()).limit(5).toList();

    app.timer.advance(Duration.ofSeconds(5));
    assertThat(failureOf(quotes.get(4))).hasMessageContaining("startTimeout of 5s");
    app.timer.advance(Duration.ofSeconds(25));
    assertThat(quotes.subList(0, 4))
        .allSatisfy(quote -> assertThat(failureOf(quote)).hasMessageContaining("timeout of 30s"));
  }

  @ApplicationScoped
  static class TenantDecorator implements AsyncTaskDecorator {
    @Override
    public Runnable decorate(AsyncCall call, Runnable task) {
      String callers = TENANT.get(); // on the caller's thread
      return () -> {
        String workers = TENANT.get();
        TENANT.set(callers);
        try {
          task.run();
        } finally {
          TENANT.set(workers);
        }
      };
    }
  }

  @Test
  void context() {
    Work work = app.start(Work.class, TenantDecorator.class).get(Work.class);
    TENANT.set("north");
    Future<String> seen = work.supply(TENANT::get);
    TENANT.remove();

    assertThat(resultOf(seen)).isEqualTo("north");
  }
}
