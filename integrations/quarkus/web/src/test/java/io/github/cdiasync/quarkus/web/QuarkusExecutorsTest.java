package io.github.cdiasync.quarkus.web;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.arjuna.ats.arjuna.coordinator.BasicAction;
import io.github.cdiasync.Async;
import io.quarkus.arc.Arc;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.QuarkusUnitTest;
import io.quarkus.virtual.threads.VirtualThreads;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.common.vertx.VertxContext;
import io.vertx.core.Vertx;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.eclipse.microprofile.context.ManagedExecutor;
import org.jboss.logging.MDC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The executors of Quarkus pass their submitter's state on, and a call must not share that. */
class QuarkusExecutorsTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withEmptyApplication()
          .overrideConfigKey("quarkus.http.host", "127.0.0.1")
          .overrideConfigKey("quarkus.http.test-port", "0");

  @Inject Vertx vertx;
  @Inject Jobs jobs;
  @Inject Basket basket;

  @RequestScoped
  static class Basket {
    private String owner = "";

    String swap(String next) {
      String last = owner;
      owner = next;
      return last;
    }
  }

  @ApplicationScoped
  static class Jobs {
    @Produces
    @Named("managed")
    @Identifier("managed")
    static Executor managed(ManagedExecutor executor) {
      return executor;
    }

    @Produces
    @Named("full")
    @Identifier("full")
    static Executor full() {
      return task -> {
        throw new RejectedExecutionException("no room");
      };
    }

    @Async("full")
    void refused() {}

    @Async
    @VirtualThreads
    CompletableFuture<Object> virtual(Callable<Object> body) throws Exception {
      return completedFuture(body.call());
    }

    @Async("managed")
    CompletableFuture<Object> onManaged(CompletableFuture<Void> release) {
      release.join();
      return completedFuture("done");
    }

    @Async(value = "managed", afterCommit = true)
    CompletableFuture<Object> afterCommit() {
      return completedFuture("done");
    }
  }

  @Test
  void callerKeepsItsRequestAndItsLoggingContextWhileTheBodyRuns() throws Exception {
    CompletableFuture<Void> started = new CompletableFuture<>();
    CompletableFuture<Object> release = new CompletableFuture<>();
    Callable<Object> body =
        () -> {
          basket.swap("body");
          MDC.put("owner", "body");
          started.complete(null);
          return release.get(30, SECONDS);
        };

    String seen =
        inVertxRequest(
            () -> {
              basket.swap("caller");
              MDC.put("owner", "caller");
              CompletableFuture<Object> call = jobs.virtual(body);
              started.get(30, SECONDS);
              String meanwhile = basket.swap("") + " " + MDC.get("owner");
              release.complete("done");
              call.get(30, SECONDS);
              return meanwhile;
            });

    assertThat(seen).isEqualTo("caller caller");
  }

  @Test
  void workerNeverJoinsTheCallersTransaction() {
    int threads =
        QuarkusTransaction.requiringNew()
            .call(
                () -> {
                  BasicAction transaction = BasicAction.Current();
                  CompletableFuture<Void> release = new CompletableFuture<>();
                  CompletableFuture<Integer> afterTheBody =
                      jobs.onManaged(release).thenApply(done -> transaction.activeThreads());
                  release.complete(null);
                  return afterTheBody.get(30, SECONDS);
                });

    assertThat(threads).isEqualTo(1);
  }

  @Test
  void heldCallReachesAManagedExecutor() throws Exception {
    CompletableFuture<Object> held = QuarkusTransaction.requiringNew().call(jobs::afterCommit);

    assertThat(held.get(30, SECONDS)).isEqualTo("done");
  }

  @Test
  void refusalKeepsItsCauseAndTheCallersTransaction() {
    QuarkusTransaction.requiringNew()
        .run(
            () -> {
              assertThatThrownBy(jobs::refused).cause().hasMessage("no room");
              assertThat(BasicAction.Current()).isNotNull();
            });
  }

  private <T> T inVertxRequest(Callable<T> request) throws Exception {
    Callable<T> scoped =
        () -> {
          Arc.container().requestContext().activate();
          try {
            return request.call();
          } finally {
            Arc.container().requestContext().terminate();
          }
        };
    return VertxContext.getOrCreateDuplicatedContext(vertx)
        .executeBlocking(scoped, false)
        .toCompletionStage()
        .toCompletableFuture()
        .get(30, SECONDS);
  }
}
