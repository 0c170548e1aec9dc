package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Await.await;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

/** A server's executor accepts calls and is then taken away. */
@OnServer
@Needs(SERVER)
class DropIT {
  @ApplicationScoped
  static class Jobs {
    private final CountDownLatch started = new CountDownLatch(1);
    private final CountDownLatch release = new CountDownLatch(1);

    @Inject Jobs self;

    @Async("doomed")
    public CompletableFuture<Boolean> block() {
      started.countDown();
      return completedFuture(await(release));
    }

    @Async("doomed")
    public CompletableFuture<String> ask() {
      return completedFuture("ran");
    }

    @Async("doomed")
    public void tell(String argument) {
      Journal.write("void ran");
    }

    void queueBehindARunningCall() {
      self.block();
      await(started);
      self.ask()
          .whenComplete(
              (value, cause) -> Journal.write("future " + (cause == null ? value : reason(cause))));
      self.tell("the argument");
    }

    private static Object reason(Throwable cause) {
      return cause instanceof AsyncAbortedException aborted ? aborted.reason() : cause;
    }

    void observe(@Observes AsyncFailure failure) {
      Journal.write("void " + reason(failure.cause()) + " " + failure.call().arguments());
    }
  }

  private static final String WILDFLY_ADDRESS = "/subsystem=ee/managed-executor-service=doomed";

  @Test
  void itsWaitingCallsEndAsDropped(Server server) throws Exception {
    boolean payara = Platform.current().isLikeGlassFish();
    server.admin(
        payara
            ? "create-managed-executor-service --corepoolsize=1 --maximumpoolsize=1 concurrent/doomed"
            : WILDFLY_ADDRESS
                + ":add(jndi-name=java:jboss/ee/concurrency/executor/doomed, context-service=default, core-threads=1, max-threads=1, queue-length=10)");
    App app =
        server.deploy(
            Archive.war("drop").classes(DropIT.class).setting("shutdown-timeout", "200ms"));
    app.run(Jobs.class, bean -> bean.queueBehindARunningCall());

    server.admin(
        payara
            ? "delete-managed-executor-service concurrent/doomed"
            : WILDFLY_ADDRESS + ":remove{allow-resource-service-restart=true}");

    Await.until("both calls to end", () -> Journal.lines().size() >= 2);
    assertThat(Journal.lines())
        .containsExactlyInAnyOrder("future DROPPED", "void DROPPED [the argument]");
    app.run(
        Jobs.class,
        bean ->
            assertThatThrownBy(bean::ask)
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContaining("doomed"));
  }
}
