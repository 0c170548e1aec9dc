package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedExecutors;
import jakarta.enterprise.concurrent.ManagedTask;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class StagesTest extends WithProviders {
  private static final Set<Class<?>> ACTIONS =
      Set.of(Runnable.class, Function.class, BiFunction.class, Consumer.class, BiConsumer.class);

  /** Taken from the JDK, so that a method which a later one adds is tested too. */
  private static List<Method> chainingMethods() {
    return Arrays.stream(CompletionStage.class.getMethods())
        .filter(method -> Arrays.stream(method.getParameterTypes()).anyMatch(ACTIONS::contains))
        .toList();
  }

  @Test
  void everyActionRunsInTheContextOfTheCodeThatChainedIt() throws Exception {
    app.set("executor.other.max-threads", "1");
    ManagedExecutorService pool = oneThread();
    assertThat(chainingMethods()).hasSizeGreaterThanOrEqualTo(42);

    for (Method method : chainingMethods()) {
      CompletableFuture<Object> source = pool.newIncompleteFuture();
      List<String> seen = new CopyOnWriteArrayList<>();
      Tenant.set("chainer");
      Future<?> next = (Future<?>) method.invoke(source, arguments(method, source, seen));
      Tenant.set("completer");
      if (method.getName().startsWith("exceptionally")) {
        source.completeExceptionally(new IOException());
      } else {
        source.complete("value");
      }
      resultOf(next);

      String thread =
          List.of(method.getParameterTypes()).contains(Executor.class)
              ? "cdi-async-other-1"
              : method.getName().endsWith("Async") ? "cdi-async-default-1" : Work.thread();
      assertThat(seen).as("%s", method).containsExactly("chainer on " + thread);
      assertThat(Tenant.get()).isEqualTo("completer");
      assertThat(next).hasSameClassAs(source);
    }
  }

  @Test
  void noActionMayBeAManagedTask() {
    ManagedExecutorService pool = oneThread();
    for (Method method : chainingMethods()) {
      CompletableFuture<Object> source = pool.newIncompleteFuture();
      Object[] arguments =
          Arrays.stream(method.getParameterTypes())
              .map(
                  type ->
                      ACTIONS.contains(type)
                          ? Proxy.newProxyInstance(
                              loader, new Class<?>[] {type, ManagedTask.class}, (p, m, a) -> null)
                          : type == Executor.class ? pool : source)
              .toArray();

      assertThatThrownBy(() -> method.invoke(source, arguments))
          .as("%s", method)
          .hasCauseInstanceOf(IllegalArgumentException.class);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pool.runAsync(ManagedExecutors.managedTask(() -> {}, null)));
  }

  private Object[] arguments(Method method, CompletableFuture<Object> source, List<String> seen) {
    List<Object> arguments = new ArrayList<>();
    for (Class<?> type : method.getParameterTypes()) {
      if (ACTIONS.contains(type)) {
        arguments.add(
            Proxy.newProxyInstance(
                loader,
                new Class<?>[] {type},
                (proxy, called, given) -> {
                  seen.add(Tenant.get() + " on " + Work.thread());
                  return CompletableFuture.completedFuture("next");
                }));
      } else {
        arguments.add(type == Executor.class ? named("other") : source);
      }
    }
    return arguments.toArray();
  }

  @Test
  void everyWayOfMakingAStageIsBackedByThePool() {
    ManagedExecutorService pool = oneThread();
    ContextService contexts = pool.getContextService();
    CompletableFuture<Integer> plain = CompletableFuture.completedFuture(1);
    CompletionStage<Integer> minimal = CompletableFuture.completedStage(1);
    IOException failure = new IOException();
    Tenant.set("acme");

    List<CompletionStage<Integer>> stages =
        List.of(
            pool.completedFuture(1),
            pool.completedStage(1),
            pool.copy(plain),
            pool.copy(minimal),
            pool.<Integer>failedFuture(failure).exceptionally(thrown -> thrown == failure ? 1 : 0),
            pool.<Integer>failedStage(failure).exceptionally(thrown -> thrown == failure ? 1 : 0),
            pool.supplyAsync(() -> 1),
            pool.<Integer>newIncompleteFuture()
                .completeAsync(() -> Tenant.get().equals("acme") ? 1 : 0),
            pool.completedFuture(1).copy(),
            pool.completedFuture(1).minimalCompletionStage(),
            contexts.withContextCapture(plain),
            contexts.withContextCapture(minimal));

    assertThat(stages)
        .allSatisfy(
            stage ->
                assertThat(
                        resultOf(
                            stage
                                .thenApplyAsync(n -> n + Tenant.get() + Work.thread())
                                .toCompletableFuture()))
                    .isEqualTo("1acmecdi-async-default-1"));
  }

  @Test
  void aCopyFollowsItsOriginalAndNotTheOtherWayRound() {
    ManagedExecutorService pool = oneThread();
    CompletableFuture<Integer> original = new CompletableFuture<>();
    CompletableFuture<Integer> copy = pool.copy(original);
    IOException failure = new IOException();

    pool.copy(original).cancel(true);
    assertThat(original).isNotDone();
    original.completeExceptionally(failure);

    assertThat(failureOf(copy)).isSameAs(failure);
  }

  @Test
  void aContextualActionKeepsItsOwnContext() {
    ManagedExecutorService pool = oneThread();
    Tenant.set("first");
    Supplier<String> supplier = pool.getContextService().contextualSupplier(Tenant::get);
    Callable<String> callable = pool.getContextService().contextualCallable(Tenant::get);
    Tenant.set(Tenant.CANNOT_CAPTURE);

    assertThat(resultOf(pool.supplyAsync(supplier))).isEqualTo("first");
    assertThat(resultOf(pool.submit(callable))).isEqualTo("first");
  }

  @Test
  void aForeignExecutorRunsTheActionInOurContext() {
    ManagedExecutorService pool = oneThread();
    Tenant.set("acme");

    CompletableFuture<String> stage =
        pool.completedFuture(1)
            .thenApplyAsync(
                n -> Tenant.get() + " on " + Work.thread(),
                task -> new Thread(task, "own").start());

    assertThat(resultOf(stage)).isEqualTo("acme on own");
  }

  @Test
  void anErrorFailsTheStage() {
    Error error = new StackOverflowError();

    assertThat(
            failureOf(
                oneThread()
                    .supplyAsync(
                        () -> {
                          throw error;
                        })))
        .isSameAs(error);
  }
}
