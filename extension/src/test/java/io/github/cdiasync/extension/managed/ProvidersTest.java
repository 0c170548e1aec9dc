package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;

class ProvidersTest extends WithProviders {

  @Singleton
  static class Observer {
    final BlockingQueue<String> tenants = new LinkedBlockingQueue<>();

    void now(@Observes AsyncFailure failure) {
      tenants.add(Tenant.get());
    }

    void later(@ObservesAsync AsyncFailure failure) {
      tenants.add(Tenant.get());
    }
  }

  @ApplicationScoped
  static class Impatient {
    @Async(startTimeout = "1s")
    void run() {}
  }

  public static class SecondTenant extends Tenant {}

  public static class Reserved extends Tenant {
    @Override
    public String getThreadContextType() {
      return ContextServiceDefinition.SECURITY;
    }
  }

  @Test
  void aCallHasTheContextOfItsCallerAndLeavesNoneBehind() {
    oneThread();
    Work work = app.get(Work.class);
    Gate gate = app.gate();
    work.pass(gate);
    Tenant.set("acme");
    CompletableFuture<String> inside = work.supply(Tenant::get);
    Tenant.set("changed");
    // The stages of an @Async method's future carry nothing, so this shows the bare thread.
    CompletableFuture<String> afterwards = inside.thenApplyAsync(unused -> Tenant.get());

    gate.open();

    assertThat(resultOf(inside)).isEqualTo("acme");
    assertThat(resultOf(afterwards)).isEqualTo(Tenant.NOBODY);
  }

  @Test
  void observersOfAFailedBodyHaveIt() {
    oneThread(Observer.class);
    Tenant.set("acme");

    app.get(Work.class)
        .run(
            () -> {
              throw new IllegalStateException();
            });
    app.awaitIdle();

    assertThat(app.get(Observer.class).tenants).containsExactly("acme", "acme");
  }

  @Test
  void observersOfACallThatNeverStartedHaveItToo() {
    occupy(oneThread(Impatient.class, Observer.class));
    Tenant.set("acme");

    app.get(Impatient.class).run();
    Tenant.set("changed");
    app.timer.advance(Duration.ofSeconds(1));
    app.awaitIdle();

    assertThat(app.get(Observer.class).tenants).containsExactly("acme", "acme");
  }

  @Test
  void contextThatCannotBeAppliedFailsTheCallAndObserversAreStillTold() {
    oneThread();
    Tenant.set(Tenant.CANNOT_BEGIN);

    app.get(Work.class).run(() -> {});
    app.awaitIdle();

    assertThat(app.failures())
        .singleElement()
        .satisfies(failure -> assertThat(failure.cause()).hasMessage(Tenant.CANNOT_BEGIN));
  }

  @Test
  void aCallThatReturnsAManagedStageEndsWhateverTheWorkersContext() {
    ManagedExecutorService pool = oneThread();
    // Spoils the bare thread, from which the engine follows the stage.
    resultOf(
        app.get(Work.class).supply(() -> 1).thenRunAsync(() -> Tenant.set(Tenant.CANNOT_BEGIN)));

    assertThat(
            resultOf(
                app.get(Work.class).stage(() -> pool.supplyAsync(() -> 2)).toCompletableFuture()))
        .isEqualTo(2);
  }

  @Test
  void providersThatCannotBeUsedFailTheDeployment() throws IOException {
    provide(
        Tenant.class.getName(),
        SecondTenant.class.getName(),
        Reserved.class.getName(),
        "com.example.Missing");

    assertThat(app.failToStart())
        .contains(
            "3 errors",
            "CDIASYNC-117",
            "provides the context type 'Tenant' too",
            "'Security', is reserved",
            "com.example.Missing");
  }
}
