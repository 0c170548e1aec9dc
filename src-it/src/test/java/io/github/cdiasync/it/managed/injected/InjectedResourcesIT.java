package io.github.cdiasync.it.managed.injected;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.concurrent.ManagedThreadFactoryDefinition;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** The resources of Jakarta Concurrency work through each container's client proxies. */
@InContainer
@Needs(no = SERVER)
class InjectedResourcesIT {
  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Mail {}

  @ApplicationScoped
  @ContextServiceDefinition(name = "java:app/concurrent/context", qualifiers = Mail.class)
  @ManagedExecutorDefinition(name = "java:app/concurrent/mail", qualifiers = Mail.class)
  @ManagedScheduledExecutorDefinition(name = "java:app/concurrent/digest", qualifiers = Mail.class)
  @ManagedThreadFactoryDefinition(name = "java:app/concurrent/inbox", qualifiers = Mail.class)
  public static class Mailer {
    @Async
    @Mail
    CompletableFuture<Thread> send() {
      return completedFuture(Thread.currentThread());
    }
  }

  @Inject Mailer mailer;
  @Inject @Mail ManagedExecutorService executor;
  @Inject ManagedScheduledExecutorService defaultScheduler;
  @Inject @Mail ManagedScheduledExecutorService definedScheduler;
  @Inject ManagedThreadFactory defaultFactory;
  @Inject @Mail ManagedThreadFactory definedFactory;
  @Inject ContextService defaultContext;
  @Inject @Mail ContextService definedContext;

  private static String nameOf(Future<Thread> thread) throws Exception {
    return thread.get(30, SECONDS).getName();
  }

  @Test
  void definedExecutorRunsTasksAndCalls() throws Exception {
    assertThat(nameOf(executor.submit(Thread::currentThread))).startsWith("cdi-async-mail-");
    assertThat(nameOf(mailer.send())).startsWith("cdi-async-mail-");
  }

  @Test
  void scheduledExecutorsRunTasks() throws Exception {
    assertThat(nameOf(defaultScheduler.schedule(Thread::currentThread, 0, SECONDS)))
        .startsWith("cdi-async-default-scheduled-");
    assertThat(nameOf(definedScheduler.schedule(Thread::currentThread, 0, SECONDS)))
        .startsWith("cdi-async-digest-scheduled-");
  }

  @Test
  void factoriesMakeThreads() throws Exception {
    for (ManagedThreadFactory factory : List.of(defaultFactory, definedFactory)) {
      FutureTask<Thread> task = new FutureTask<>(Thread::currentThread);
      factory.newThread(task).start();

      assertThat(nameOf(task)).startsWith("cdi-async-");
    }
  }

  @Test
  void contextServicesWrapFunctions() {
    for (ContextService context : List.of(defaultContext, definedContext)) {
      assertThat(context.contextualSupplier(() -> "ran").get()).isEqualTo("ran");
    }
  }
}
