package io.github.cdiasync.extension.internal.concurrency;

import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.server.Platform;
import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.engine.Engine;
import io.github.cdiasync.internal.pool.Pool;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;

/**
 * On a server, pools carry what its default context service does, and the providers' context if
 * that leaves it out. Definitions are the server's.
 */
record OnServer(Platform server, ProvidedContext leftOut) implements Concurrency, PoolContext {

  static Concurrency open(Platform server, ClassLoader application, Report report) {
    Map<String, ThreadContextProvider> providers =
        server.carriesProvidedContext() ? Map.of() : Providers.load(application, report);
    return new OnServer(
        server,
        new ProvidedContext(ContextDefinition.DEFAULT, providers, TransactionIsolation.NONE));
  }

  @Override
  public PoolExecutor executor(Engine engine, Pool pool, String contextName) {
    return new ManagedPool(engine, pool, this);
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
    return ProvidedContext.nest(servers, leftOut.provided(executionProperties));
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
