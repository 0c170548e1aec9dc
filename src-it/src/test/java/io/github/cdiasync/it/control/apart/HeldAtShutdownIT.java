package io.github.cdiasync.it.control.apart;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.it.control.NarayanaResources;
import io.github.cdiasync.it.control.Packaging;
import io.github.cdiasync.it.control.Resources;
import io.github.cdiasync.it.control.ServerResources;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.transaction.Transaction;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

@OnServer
class HeldAtShutdownIT {
  @ApplicationScoped
  static class Calls {
    @Async(afterCommit = true)
    CompletableFuture<Void> future() {
      Journal.write("a body ran");
      return completedFuture(null);
    }

    @Async(afterCommit = true)
    void mail(String address) {
      Journal.write("a body ran");
    }

    void observe(@Observes AsyncFailure failure) {
      Journal.write("event " + reason(failure.cause()) + " " + failure.call().arguments());
    }

    static Reason reason(Throwable failure) {
      return ((AsyncAbortedException) failure).reason();
    }
  }

  /** Keeps a transaction open past the shutdown, and commits it when beans are destroyed. */
  @ApplicationScoped
  static class Caller {
    @Inject Resources resources;
    @Inject Calls calls;
    private Transaction open;

    void call() throws Exception {
      resources.manager().begin();
      calls.future().whenComplete((v, failure) -> Journal.write("future " + Calls.reason(failure)));
      calls.mail("a@example.com");
      open = resources.manager().suspend();
    }

    @PreDestroy
    void commit() {
      try {
        open.commit();
        Journal.write("committed");
      } catch (Exception e) {
        Journal.write(e.toString());
      }
    }
  }

  @Test
  void heldCallsEndAsShutdownAndALateCommitStartsNothing(Server server) throws Exception {
    Archive war =
        Archive.war("held")
            .classes(HeldAtShutdownIT.class, Resources.class)
            .classes(ServerResources.class, NarayanaResources.class)
            .setting("shutdown-timeout", "100ms");
    App app = server.deploy(Packaging.withTransactions(war));
    app.run(Caller.class, caller -> caller.call());
    app.undeploy();

    assertThat(Journal.lines())
        .containsExactlyInAnyOrder("future SHUTDOWN", "event SHUTDOWN [a@example.com]", "committed")
        .endsWith("committed");
  }
}
