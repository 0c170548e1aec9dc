package io.github.cdiasync.extension.internal.managed;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.runtime.Engine;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** The API is there and nothing implements it, as on Weld SE: we do what a server would. */
record WithoutServer(
    Map<String, ThreadContextProvider> providers,
    Definitions definitions,
    Supplier<TransactionIsolation> transactions)
    implements Concurrency {

  static Concurrency open(
      ClassLoader application, Supplier<TransactionIsolation> transactions, Report report) {
    Map<String, ThreadContextProvider> providers = Providers.load(application, report);
    return new WithoutServer(providers, new Definitions(providers.keySet(), report), transactions);
  }

  private PoolContext context(String name) {
    return new ProvidedContext(
        requireNonNull(definitions.contexts().get(name)), providers, transactions.get());
  }

  @Override
  public PoolExecutor executor(Engine engine, Pool pool, String contextName) {
    return new ManagedPool(engine, pool, context(contextName));
  }

  @Override
  public List<Class<?>> executorTypes() {
    return ManagedPool.TYPES;
  }

  @Override
  public void note(AnnotatedType<?> type) {
    definitions.read(type);
  }

  @Override
  public Map<String, ExecutorDefinition> definedExecutors() {
    return definitions.executors();
  }

  @Override
  public List<Service> contextServices(Supplier<PoolExecutor> stages) {
    return definitions.contexts().values().stream()
        .map(
            defined ->
                new Service(
                    defined.name(),
                    ContextService.class,
                    defined.qualifiers(),
                    () -> new Contexts(context(defined.name()), stages.get())))
        .toList();
  }

  @Override
  public void check() {
    definitions.checkReferences();
  }

  @Override
  public Conventions asynchronous(Supplier<Executor> executor, boolean ownTransaction) {
    return new AsynchronousConventions(executor, ownTransaction);
  }
}
