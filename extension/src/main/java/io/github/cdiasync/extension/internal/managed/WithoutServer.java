package io.github.cdiasync.extension.internal.managed;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.extension.internal.tasks.Workers;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.stages.Repeats;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The API is there and nothing implements it, as on Weld SE: we do what a server would. */
final class WithoutServer implements Concurrency {
  private final Platform platform;
  private final ClassLoader application;
  private final ThreadGroup group = Thread.currentThread().getThreadGroup();
  private final Supplier<TransactionIsolation> transactions;
  private final Map<String, ThreadContextProvider> providers;
  private final Definitions definitions;
  private final Map<String, ManagedThreads> threads = new ConcurrentHashMap<>();

  private WithoutServer(
      Platform platform,
      ClassLoader application,
      Supplier<TransactionIsolation> transactions,
      Report report) {
    this.platform = platform;
    this.application = application;
    this.transactions = transactions;
    this.providers = Providers.load(application, report);
    this.definitions = new Definitions(providers.keySet(), report);
  }

  static Concurrency open(
      Platform platform,
      ClassLoader application,
      Supplier<TransactionIsolation> transactions,
      Report report) {
    return new WithoutServer(platform, application, transactions, report);
  }

  private ContextDefinition contextNamed(String name) {
    return requireNonNull(definitions.contexts().get(name));
  }

  private PoolContext context(ContextDefinition definition) {
    return new ProvidedContext(definition, providers, transactions.get());
  }

  @Override
  public PoolExecutor executor(Workers workers, String contextName) {
    return new ManagedPool(workers, context(contextNamed(contextName)));
  }

  @Override
  public PoolExecutor executor(Workers workers, ExecutorDefinition definition) {
    return definition.scheduled()
        ? new ManagedScheduledPool(workers, context(contextNamed(definition.context())))
        : executor(workers, definition.context());
  }

  @Override
  public Class<?> typeOf(ExecutorDefinition definition) {
    return definition.scheduled()
        ? ManagedScheduledExecutorService.class
        : ManagedExecutorService.class;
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
  public List<Service> services(Supplier<PoolExecutor> builtIn) {
    List<Service> all = new ArrayList<>();
    all.add(
        new Service(
            DEFAULT_SCHEDULED_EXECUTOR,
            ManagedScheduledExecutorService.class,
            List.of(),
            () -> new ManagedScheduledPool(builtIn.get().workers(), builtIn.get().context())));
    for (ContextDefinition defined : definitions.contexts().values()) {
      all.add(
          new Service(
              defined.name(),
              ContextService.class,
              defined.qualifiers(),
              () -> new Contexts(context(defined), builtIn.get())));
    }
    definitions.threadFactories().values().forEach(defined -> all.add(service(defined, builtIn)));
    return all;
  }

  /**
   * A factory has the context of whoever looks it up. Its one bean must not keep its first user's.
   */
  private Service service(ThreadFactoryDefinition defined, Supplier<PoolExecutor> builtIn) {
    Function<ContextDefinition, Object> factory =
        context -> {
          Engine engine = builtIn.get().engine();
          return threads
              .computeIfAbsent(
                  defined.name(),
                  first -> new ManagedThreads(defined, engine, platform, group, application))
              .factory(context(context).forTask(Map.of()));
        };
    return new Service(
        defined.name(),
        ManagedThreadFactory.class,
        defined.qualifiers(),
        () -> factory.apply(contextNamed(defined.context()).withoutPropagation()),
        () -> factory.apply(contextNamed(defined.context())));
  }

  @Override
  public void check() {
    definitions.checkReferences();
  }

  @Override
  public Conventions asynchronous(
      Supplier<Executor> executor, boolean ownTransaction, @Nullable Repeats repeats) {
    return new AsynchronousConventions(executor, ownTransaction, repeats);
  }
}
