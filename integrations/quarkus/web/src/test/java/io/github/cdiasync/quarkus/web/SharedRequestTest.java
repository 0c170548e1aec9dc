package io.github.cdiasync.quarkus.web;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.quarkus.security.identity.CurrentIdentityAssociation;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import io.quarkus.test.QuarkusUnitTest;
import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.control.ActivateRequestContext;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Calls get no request context of their own here. The test's thread has one. */
class SharedRequestTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withEmptyApplication()
          .overrideConfigKey("cdi-async.request-context", "false")
          .overrideConfigKey("quarkus.http.host", "127.0.0.1")
          .overrideConfigKey("quarkus.http.test-port", "0");

  @Inject CurrentIdentityAssociation current;
  @Inject Reports reports;

  @ApplicationScoped
  static class Reports {
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

    @Inject SecurityIdentity identity;

    @Produces
    @Named("queue")
    @Identifier("queue")
    Executor queue() {
      return tasks::add;
    }

    void runNext() {
      tasks.remove().run();
    }

    @Async("queue")
    CompletableFuture<String> author() {
      return completedFuture(identity.getPrincipal().getName());
    }
  }

  @Test
  @ActivateRequestContext
  void requestGetsItsOwnIdentityBackAfterACall() {
    logIn("ada");
    CompletableFuture<String> author = reports.author();
    logIn("bob");

    reports.runNext();

    assertThat(author).isCompletedWithValue("ada");
    assertThat(current.getIdentity().getPrincipal().getName()).isEqualTo("bob");
  }

  private void logIn(String user) {
    current.setIdentity(QuarkusSecurityIdentity.builder().setPrincipal(() -> user).build());
  }
}
