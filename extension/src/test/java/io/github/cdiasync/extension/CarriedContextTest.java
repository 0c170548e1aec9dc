package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/** The class loader, the MDC and decorators. */
class CarriedContextTest {
  private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

  @RegisterExtension final App app = new App();

  private final ClassLoader original = Thread.currentThread().getContextClassLoader();
  private final ClassLoader special = new ClassLoader("special", original) {};
  private final RuntimeException boom = new IllegalStateException("boom");

  @AfterEach
  void cleanThisThread() {
    Thread.currentThread().setContextClassLoader(original);
    MDC.clear();
    TENANT.remove();
  }

  private static String context() {
    return Thread.currentThread().getContextClassLoader().getName()
        + " "
        + MDC.get("order")
        + " "
        + TENANT.get();
  }

  private void enter(String value) {
    Thread.currentThread().setContextClassLoader(special);
    MDC.put("order", value);
    TENANT.set(value);
  }

  static class Tenants implements AsyncTaskDecorator {
    @Override
    public Runnable decorate(AsyncCall call, Runnable task) {
      String tenant = TENANT.get();
      return () -> {
        String previous = TENANT.get();
        TENANT.set(tenant);
        try {
          task.run();
        } finally {
          TENANT.set(previous);
        }
      };
    }
  }

  @Singleton
  static class Seen {
    final List<String> contexts = new CopyOnWriteArrayList<>();

    void sync(@Observes AsyncFailure failure) {
      contexts.add(context());
    }

    void async(@ObservesAsync AsyncFailure failure) {
      contexts.add(context());
    }
  }

  static class OneThread {
    @Produces
    @Named
    @Singleton
    ExecutorService taskExecutor() {
      return Executors.newSingleThreadExecutor();
    }

    void stop(@Disposes @Named("taskExecutor") ExecutorService executor) {
      executor.shutdown();
    }
  }

  @Test
  void workerAndObserversSeeTheContextOfTheCallAndTheThreadKeepsNone() {
    Work work = app.start(Work.class, Tenants.class, Seen.class, OneThread.class).get(Work.class);
    ExecutorService thread = app.get(ExecutorService.class);
    String before = resultOf(thread.submit(CarriedContextTest::context));
    Gate gate = app.gate();
    List<String> seen = app.get(Seen.class).contexts;

    enter("1");
    work.run(
        () -> {
          gate.pass();
          seen.add(context());
          throw boom;
        });
    work.run(() -> MDC.put("order", "left behind"));
    enter("2");
    gate.open();
    app.awaitIdle();

    assertThat(seen).containsExactly("special 1 1", "special 1 1", "special 1 1");
    assertThat(resultOf(thread.submit(CarriedContextTest::context))).isEqualTo(before);
  }

  @Test
  void failureOutsideTheBodyHasTheMdcAndNoDecorator() {
    app.set("method." + Work.class.getName() + ".run.timeout", "1s");
    Work work = app.start(Work.class, Tenants.class, Seen.class).get(Work.class);
    enter("1");
    work.run(app.gate()::pass);
    app.timer.advance(Duration.ofSeconds(1));
    app.awaitIdle();

    assertThat(app.get(Seen.class).contexts).containsExactly("special 1 null", "special 1 null");
  }

  @Test
  void callOnTheCallersThreadLeavesItAsItWas() {
    Work work = app.start(Work.class, Threads.SameThread.class).get(Work.class);
    enter("1");
    work.run(
        () -> {
          MDC.put("order", "changed");
          Thread.currentThread().setContextClassLoader(original);
        });

    assertThat(context()).isEqualTo("special 1 1");
  }

  @Singleton
  static class Scripted implements AsyncTaskDecorator {
    UnaryOperator<Runnable> script;

    @Override
    public Runnable decorate(AsyncCall call, Runnable task) {
      return script.apply(task);
    }
  }

  private Work decoratedBy(UnaryOperator<Runnable> script) {
    app.start(Work.class, Scripted.class).get(Scripted.class).script = script;
    return app.get(Work.class);
  }

  @Test
  void decoratorThatThrowsOnTheCallerMakesNoCall() {
    Work work =
        decoratedBy(
            task -> {
              throw boom;
            });

    assertThatThrownBy(() -> work.run(() -> {})).isSameAs(boom);
    assertThat(app.monitor().inFlight()).isZero();
  }

  @Test
  void decoratorThatReturnsNullIsNamed() {
    assertThatThrownBy(() -> decoratedBy(task -> null).run(() -> {}))
        .hasMessageContainingAll("Scripted returned null", "Work.run");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void decoratorThatThrowsOnTheWorkerFailsTheCall(boolean afterTheTask) {
    Work work =
        decoratedBy(
            task ->
                () -> {
                  if (afterTheTask) {
                    task.run();
                  }
                  throw boom;
                });
    work.run(() -> {});

    assertThat(failureOf(work.supply(() -> 1))).isSameAs(boom);
    app.awaitIdle();
    assertThat(app.failures()).extracting(AsyncFailure::cause).containsExactly(boom);
  }

  static Stream<UnaryOperator<Runnable>> misuses() {
    return Stream.of(
        task -> () -> {},
        task ->
            () -> {
              task.run();
              task.run();
            },
        task -> () -> CompletableFuture.runAsync(task, Threads.named("elsewhere")).join());
  }

  @ParameterizedTest
  @MethodSource("misuses")
  void decoratorMustRunTheTaskOnceOnTheWorker(UnaryOperator<Runnable> misuse) {
    AtomicInteger runs = new AtomicInteger();

    assertThat(failureOf(decoratedBy(misuse).supply(runs::incrementAndGet)))
        .hasMessageContainingAll("AsyncTaskDecorator", "Work.supply(Supplier)");
    assertThat(runs).hasValueLessThan(2);
  }

  @RequestScoped
  static class Steps {
    private final List<String> steps = new ArrayList<>();

    List<String> all() {
      return steps;
    }
  }

  static class Ordered {
    private static AsyncTaskDecorator noting(String name, Steps steps) {
      return (call, task) ->
          () -> {
            steps.all().add(name + " " + MDC.get("order"));
            task.run();
          };
    }

    @Produces
    @Priority(20)
    AsyncTaskDecorator a(Steps steps) {
      return noting("inner", steps);
    }

    @Produces
    AsyncTaskDecorator b(Steps steps) {
      return noting("no priority", steps);
    }

    @Produces
    @Priority(10)
    AsyncTaskDecorator c(Steps steps) {
      return noting("outer", steps);
    }
  }

  @Test
  void decoratorsRunInsideTheRequestAndTheMdcLowestPriorityOutermost() {
    Work work = app.start(Work.class, Ordered.class, Steps.class).get(Work.class);
    enter("1");

    assertThat(resultOf(work.supply(app.get(Steps.class)::all)))
        .containsExactly("outer 1", "inner 1", "no priority 1");
  }
}
