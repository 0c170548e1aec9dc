package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManageableThread;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.concurrent.ManagedThreadFactoryDefinition;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThreadFactoriesTest extends WithProviders {

  @Dependent
  @ManagedThreadFactoryDefinition(name = "java:app/concurrent/pollers", priority = 3)
  static class Pollers {
    @Resource(lookup = "java:app/concurrent/pollers")
    ManagedThreadFactory defined;

    @Resource ManagedThreadFactory standard;
    @Inject ManagedThreadFactory injected;
  }

  @Dependent
  @ManagedThreadFactoryDefinition(
      name = "java:app/urgent",
      priority = 11,
      context = "java:app/missing")
  static class Mistakes {
    @Resource(lookup = "java:comp/DefaultContextService")
    ManagedThreadFactory noFactory;
  }

  @Dependent
  static class OwnFactory {
    @Produces
    @Resource(lookup = "java:app/concurrent/pollers")
    ManagedThreadFactory factory;
  }

  private Pollers start(Class<?>... others) {
    return app.customise(weld -> weld.addBeanClass(Pollers.class)).start(others).get(Pollers.class);
  }

  private static <T> T on(ManagedThreadFactory factory, Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    factory.newThread(task).start();
    return resultOf(task);
  }

  @Test
  void threadsHaveTheContextOfTheInjectionAndThePriorityOfTheDefinition() {
    Tenant.set("injector");
    Pollers pollers = start();
    Tenant.set("user");

    assertThat(on(pollers.defined, Tenant::get)).isEqualTo("injector");
    assertThat(on(pollers.standard, Tenant::get)).isEqualTo("injector");
    Thread thread = on(pollers.defined, Thread::currentThread);
    assertThat(thread.getName()).isEqualTo("cdi-async-pollers-2");
    assertThat(thread.getPriority()).isEqualTo(3);
    assertThat(thread.getContextClassLoader()).isSameAs(loader);
  }

  @Test
  void theSharedBeanDoesNotKeepTheContextOfItsFirstUser() {
    Pollers pollers = start();
    Tenant.set("first user");

    assertThat(on(pollers.injected, Tenant::get)).isEqualTo(Tenant.NOBODY);
  }

  @Test
  void aFactoryOfTheApplicationsKeepsItsInjectionPoints() {
    assertThat(on(start(OwnFactory.class).injected, Work::thread)).startsWith("cdi-async-pollers-");
  }

  @ParameterizedTest
  @CsvSource({"injector, injector, 0", "cannot begin, nobody, 1"})
  void forkJoinWorkersWorkEvenIfTheirContextCannotBegin(String tenant, String seen, int errors) {
    Tenant.set(tenant);
    ForkJoinPool pool = new ForkJoinPool(1, start().defined, null, false);
    try {
      assertThat(resultOf(CompletableFuture.supplyAsync(Tenant::get, pool))).isEqualTo(seen);
      assertThat(app.logs.errors()).hasSize(errors);
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void shutdownInterruptsThreadsAndRefusesNewOnes() {
    ManagedThreadFactory factory = start().defined;
    Gate gate = app.gate();
    Thread running = factory.newThread(new FutureTask<>(gate::pass, true));
    FutureTask<Boolean> interrupted = new FutureTask<>(Thread::interrupted);
    Thread late = factory.newThread(interrupted);
    running.start();
    gate.awaitArrivals(1);
    assertThat(((ManageableThread) running).isShutdown()).isFalse();

    app.close();

    gate.awaitInterrupt();
    assertThat(((ManageableThread) running).isShutdown()).isTrue();
    late.start();
    assertThat(resultOf(interrupted)).isTrue();
    assertThatThrownBy(() -> factory.newThread(() -> {})).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void mistakesThatDeployedOnTheFirstReleaseOnlyDrawAWarning() {
    assertThat(app.start(Mistakes.class).get(Mistakes.class).noFactory).isNull();
    assertThat(app.logs.warnings().toString())
        .contains(
            "CDIASYNC-228",
            "its priority is 11",
            "'java:app/missing'",
            "Mistakes.noFactory",
            "is not a ManagedThreadFactory");
  }
}
