package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Mail;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The code that the README and the manual show, and proof that it does what they say. */
public class ManualTest {
  private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

  @RegisterExtension final App app = new App();

  public record Order(String email) {}

  @Singleton
  static class Smtp {
    final List<String> alerts = new CopyOnWriteArrayList<>();

    void send(String address) {
      throw new IllegalStateException("down, says " + Work.thread());
    }

    void alert(String text) {
      alerts.add(text);
    }
  }

  @ApplicationScoped
  public static class Mailer {
    @Inject Smtp smtp;

    @Async
    public void confirm(Order order) { // returns at once
      smtp.send(order.email());
    }

    void onFailure(@Observes AsyncFailure failure) { // hears of every void call that fails
      smtp.alert(failure.call() + " failed: " + failure.cause());
    }
  }

  @Test
  void readme() {
    app.start(Mailer.class, Smtp.class).get(Mailer.class).confirm(new Order("a@example.com"));
    app.awaitIdle();

    assertThat(app.get(Smtp.class).alerts)
        .singleElement()
        .asString()
        .contains("Mailer.confirm(Order)", "down, says cdi-async-default-1");
  }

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
