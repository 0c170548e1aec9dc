package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManageableThread;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The ways to name an executor that need JNDI. */
@InContainer
@Needs(SERVER)
class ServerExecutorsIT {
  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Mail {}

  @Dependent
  static class Resources {
    @Produces
    @Mail
    @Resource(lookup = "java:app/env/postOffice")
    ManagedExecutorService mail;
  }

  @ApplicationScoped
  static class Calls {
    /** The settings give it the server's own JNDI name of "reports". */
    @Async
    CompletableFuture<String> byJndiName() {
      return Threads.currentAsFuture();
    }

    @Async("java:comp/DefaultManagedExecutorService")
    CompletableFuture<String> byStandardName() {
      return Threads.currentAsFuture();
    }

    @Async("java:app/env/postOffice")
    CompletableFuture<String> byReference() {
      return Threads.currentAsFuture();
    }

    @Async("alias")
    CompletableFuture<String> byAlias() {
      return Threads.currentAsFuture();
    }

    @Async(qualifier = Mail.class)
    CompletableFuture<String> byQualifierMember() {
      return Threads.currentAsFuture();
    }

    @Async
    @Mail
    CompletableFuture<String> byQualifierOnTheMethod() {
      return Threads.currentAsFuture();
    }

    @Async(value = "single", timeout = "10m")
    CompletableFuture<List<Thread>> threadsOfTheLibrary() {
      List<Thread> threads = new ArrayList<>();
      Thread.getAllStackTraces()
          .forEach(
              (thread, stack) -> {
                if (thread.getName().contains("cdi-async")
                    || Stream.of(stack)
                        .anyMatch(
                            frame ->
                                frame
                                    .getClassName()
                                    .matches("io.github.cdiasync.(extension.)?internal.*"))) {
                  threads.add(thread);
                }
              });
      return completedFuture(threads);
    }
  }

  @Inject Calls calls;

  @Test
  void jndiNameFindsTheExecutor() throws Exception {
    assertThat(result(calls.byJndiName())).startsWith(Threads.of("reports"));
    assertThat(result(calls.byStandardName())).startsWith(Threads.ofDefault());
    assertThat(result(calls.byReference())).startsWith(Threads.of("mail"));
  }

  @Test
  void settingMakesANameStandForAServersExecutor() throws Exception {
    assertThat(result(calls.byAlias())).startsWith(Threads.of("mail"));
  }

  @Test
  void qualifierFindsAResourceProducer() throws Exception {
    assertThat(result(calls.byQualifierMember())).startsWith(Threads.of("mail"));
    assertThat(result(calls.byQualifierOnTheMethod())).startsWith(Threads.of("mail"));
  }

  @Test
  void everyThreadOfTheLibraryIsManaged() throws Exception {
    assertThat(result(calls.threadsOfTheLibrary()))
        .filteredOn(thread -> thread != Thread.currentThread())
        .as("the worker and the timer, at least")
        .hasSizeGreaterThan(1)
        .allMatch(ManageableThread.class::isInstance);
  }
}
