package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

@EnabledForJreRange(min = JRE.JAVA_21, disabledReason = "Virtual threads need Java 21")
class VirtualThreadsTest extends WithProviders {

  static boolean isVirtual() throws ReflectiveOperationException {
    return (Boolean) Thread.class.getMethod("isVirtual").invoke(Thread.currentThread());
  }

  private ManagedExecutorService start() {
    app.set("executor.default.virtual", "true").start(Work.class);
    return named("default");
  }

  @Test
  void callsTasksAndStagesRunOnNamedVirtualThreadsInContext() throws Exception {
    ManagedExecutorService pool = start();
    Callable<String> where = () -> isVirtual() + " " + Tenant.get() + " " + Work.thread();
    Tenant.set("acme");

    List<Future<String>> results =
        List.of(
            app.get(Work.class).call(where),
            pool.submit(where),
            pool.supplyAsync(
                () -> {
                  FutureTask<String> here = new FutureTask<>(where);
                  here.run();
                  return resultOf(here);
                }));

    assertThat(results)
        .allSatisfy(
            result -> assertThat(resultOf(result)).startsWith("true acme cdi-async-default-"));
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void thereIsNoLimitUnlessOneIsSet() {
    start();
    Gate gate = app.gate();

    List<CompletableFuture<String>> calls =
        Stream.generate(() -> app.get(Work.class).pass(gate)).limit(2_000).toList();
    gate.awaitArrivals(2_000);
    gate.open();

    assertThat(calls).allSatisfy(call -> assertThat(resultOf(call)).isEqualTo("passed"));
  }

  @Test
  void aLimitHoldsAndNestedWaitsStillEnd() {
    app.set("executor.default.max-threads", "1").set("executor.default.queue-size", "1");
    ManagedExecutorService pool = start();

    Gate gate = app.gate();
    Future<Boolean> outer =
        pool.submit(
            () -> {
              gate.pass();
              return CompletableFuture.allOf(pool.runAsync(() -> {})).join() == null
                  && pool.submit(VirtualThreadsTest::isVirtual).get();
            });
    gate.awaitArrivals(1);
    Future<Integer> waiting = pool.submit(() -> 1);
    assertThatThrownBy(() -> pool.submit(() -> 2)).isInstanceOf(RejectedExecutionException.class);
    waiting.cancel(false);
    gate.open();

    assertThat(resultOf(outer)).isTrue();
  }

  @Test
  void cancelAndShutdownInterruptVirtualThreads() {
    app.set("shutdown-timeout", "1ms");
    ManagedExecutorService pool = start();
    Gate cancelled = app.gate();
    Gate cutOff = app.gate();
    Future<String> call = app.get(Work.class).pass(cancelled);
    Future<?> task = pool.submit(cutOff::pass);
    cancelled.awaitArrivals(1);
    cutOff.awaitArrivals(1);

    call.cancel(true);
    cancelled.awaitInterrupt();
    app.close();

    cutOff.awaitInterrupt();
    assertThat(failureOf(task)).isInstanceOf(AsyncAbortedException.class);
  }
}
