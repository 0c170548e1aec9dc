package io.github.cdiasync.it.managed;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.Asynchronous;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedTask;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.transaction.Status;
import jakarta.transaction.UserTransaction;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.naming.InitialContext;
import org.junit.jupiter.api.Test;

/** Beans written against Jakarta Concurrency, unchanged with and without a server. */
@InContainer
@SuppressWarnings("BanJNDI") // The names are constants.
class SameBeansIT {

  @ApplicationScoped
  @ContextServiceDefinition(name = "java:app/concurrent/everything")
  @ManagedExecutorDefinition(
      name = "java:app/concurrent/invoices",
      context = "java:app/concurrent/everything",
      maxAsync = 2)
  public static class Invoices {
    @Resource(lookup = "java:app/concurrent/invoices")
    ManagedExecutorService executor;

    @Async("invoices")
    public CompletableFuture<String> print() {
      return CompletableFuture.completedFuture(Tenant.get());
    }

    @Asynchronous(executor = "java:app/concurrent/invoices")
    public CompletableFuture<String> archive() {
      return Asynchronous.Result.complete(Tenant.get());
    }

    public CompletableFuture<String> total() {
      return executor.supplyAsync(Tenant::get);
    }
  }

  @ApplicationScoped
  public static class Imports {
    @Inject
    @Named("imports")
    ManagedExecutorService pool;

    @Async("imports")
    public CompletableFuture<String> run() {
      return CompletableFuture.completedFuture(where());
    }

    public ManagedExecutorService pool() {
      return pool;
    }
  }

  @Inject Invoices invoices;
  @Inject Imports imports;

  private static String where() {
    return Tenant.get() + " on " + Thread.currentThread().getName().replaceFirst("-\\d+$", "");
  }

  private static <T> T valueOf(Future<T> future) throws Exception {
    return future.get(Await.LIMIT.toSeconds(), TimeUnit.SECONDS);
  }

  @Test
  void aDefinedExecutorServesBothAnnotationsAndAResourceField() throws Exception {
    List<Future<String>> results =
        Tenant.as("acme", () -> List.of(invoices.print(), invoices.archive(), invoices.total()));

    for (Future<String> result : results) {
      assertThat(valueOf(result)).isEqualTo("acme");
    }
  }

  @Test
  void ourPoolCarriesContextToCallsTasksAndStages() throws Exception {
    ManagedExecutorService pool = imports.pool();
    CompletableFuture<String> later = pool.newIncompleteFuture();

    List<Future<String>> results =
        Tenant.as(
            "acme",
            () ->
                List.of(
                    imports.run(),
                    pool.submit(SameBeansIT::where),
                    pool.supplyAsync(SameBeansIT::where),
                    later.thenApplyAsync(unused -> where())));
    later.complete("");

    for (Future<String> result : results) {
      assertThat(valueOf(result)).isEqualTo("acme on cdi-async-imports");
    }
    assertThat(valueOf(pool.submit(Tenant::get))).isEqualTo(Tenant.NOBODY);
  }

  @Test
  void ourContextServiceAppliesAndUndoesContextAndKeepsExceptionsAsTheyAre() throws Exception {
    IOException failure = new IOException();
    ContextService contexts = imports.pool().getContextService();
    Callable<String> failing =
        () -> {
          throw failure;
        };

    Supplier<String> tenant = Tenant.as("acme", () -> contexts.contextualSupplier(Tenant::get));

    assertThat(tenant.get()).isEqualTo("acme");
    assertThat(Tenant.get()).isEqualTo(Tenant.NOBODY);
    assertThat(catchThrowable(contexts.contextualCallable(failing)::call)).isSameAs(failure);
    assertThat(catchThrowable(() -> valueOf(imports.pool().submit(failing))).getCause())
        .isSameAs(failure);
  }

  @Test
  void aNestedWaitEndsOnOurOneThread() throws Exception {
    ManagedExecutorService pool = imports.pool();

    Future<String> outer =
        Tenant.as("acme", () -> pool.submit(() -> pool.submit(SameBeansIT::where).get()));

    assertThat(valueOf(outer)).isEqualTo("acme on cdi-async-imports");
  }

  @Test
  @Needs(SERVER)
  void ourPoolHasTheServersNamesAndKeepsOutOfTheCallersTransaction() throws Exception {
    ManagedExecutorService pool = imports.pool();
    ContextService contexts = pool.getContextService();
    Callable<String> module = () -> InitialContext.doLookup("java:module/ModuleName");
    UserTransaction transaction = InitialContext.doLookup("java:comp/UserTransaction");
    Callable<Integer> status = transaction::getStatus;
    Callable<?> joining =
        contexts.createContextualProxy(
            status,
            Map.of(ManagedTask.TRANSACTION, ManagedTask.USE_TRANSACTION_OF_EXECUTION_THREAD),
            Callable.class);

    assertThat(valueOf(pool.submit(module))).isEqualTo(module.call());
    transaction.begin();
    try {
      assertThat(valueOf(pool.submit(status))).isEqualTo(Status.STATUS_NO_TRANSACTION);
      assertThat(contexts.contextualCallable(status).call())
          .isEqualTo(Status.STATUS_NO_TRANSACTION);
      assertThat(joining.call()).isEqualTo(Status.STATUS_ACTIVE);
      assertThat(transaction.getStatus()).isEqualTo(Status.STATUS_ACTIVE);
    } finally {
      transaction.rollback();
    }
  }
}
