package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.extension.internal.tasks.Workers;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedTask;
import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * On a server, pools carry what its default context service does, and the providers' context if
 * that leaves it out. Definitions are the server's.
 */
record OnServer(
    Platform server,
    ProvidedContext leftOut,
    Supplier<TransactionIsolation> transactions,
    Set<String> definedNames)
    implements Concurrency, PoolContext {

  static Concurrency open(
      Platform server,
      ClassLoader application,
      Supplier<TransactionIsolation> transactions,
      Report report) {
    Map<String, ThreadContextProvider> providers =
        server.carriesProvidedContext() ? Map.of() : Providers.load(application, report);
    return new OnServer(
        server,
        new ProvidedContext(ContextDefinition.DEFAULT, providers, TransactionIsolation.NONE),
        transactions,
        ConcurrentHashMap.newKeySet());
  }

  @Override
  public void note(AnnotatedType<?> type) {
    type.getAnnotations().forEach(this::note);
  }

  private void note(Annotation annotation) {
    if (annotation instanceof ManagedExecutorDefinition one) {
      definedNames.add(one.name());
    } else if (annotation instanceof ManagedScheduledExecutorDefinition one) {
      definedNames.add(one.name());
    } else if (annotation instanceof ManagedExecutorDefinition.List several) {
      Arrays.stream(several.value()).forEach(this::note);
    } else if (annotation instanceof ManagedScheduledExecutorDefinition.List several) {
      Arrays.stream(several.value()).forEach(this::note);
    }
  }

  @Override
  public boolean asksServerFor(String jndiName) {
    return definedNames.contains(jndiName);
  }

  @Override
  public TransactionIsolation isolation() {
    return transactions.get();
  }

  @Override
  public PoolExecutor executor(Workers workers, String contextName) {
    return new ManagedPool(workers, this);
  }

  @Override
  public List<Class<?>> executorTypes() {
    return ManagedPool.TYPES;
  }

  @Override
  public Snapshot forCall() {
    return ProvidedContext.nest(server.captureContext(), leftOut.forCall());
  }

  /** A proxy is the one form of the server's context that takes properties, and serialises. */
  @Override
  public Snapshot forTask(Map<String, String> executionProperties) {
    ContextService service = (ContextService) server.contextService().orElseThrow();
    Snapshot servers =
        new Proxied(
            service.createContextualProxy(
                new Here(), new HashMap<>(executionProperties), Executor.class));
    Snapshot transaction =
        ManagedTask.USE_TRANSACTION_OF_EXECUTION_THREAD.equals(
                executionProperties.get(ManagedTask.TRANSACTION))
            ? Snapshot.NONE
            : new OutsideTransactions(isolation()); // Servers overlook one that is left open.
    return ProvidedContext.nest(
        ProvidedContext.nest(servers, transaction), leftOut.provided(executionProperties));
  }

  private record Here() implements Executor, Serializable {
    @Override
    public void execute(Runnable task) {
      task.run();
    }
  }

  private record Proxied(Executor proxy) implements Snapshot, Serializable {
    @Override
    public void run(Runnable task) {
      proxy.execute(task);
    }
  }
}
