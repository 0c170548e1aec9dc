package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.tasks.LoaderSnapshot;
import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.extension.internal.tasks.Workers;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;

/** Without the API, pools are plain executor services that carry the class loader. */
record WithoutApi(Supplier<TransactionIsolation> transactions) implements Concurrency, PoolContext {

  @Override
  public PoolExecutor executor(Workers workers, String contextName) {
    return new PoolExecutor(workers, this);
  }

  @Override
  public List<Class<?>> executorTypes() {
    return List.of(Executor.class, ExecutorService.class);
  }

  @Override
  public Snapshot forCall() {
    return Snapshot.NONE;
  }

  @Override
  public Snapshot forTask(Map<String, String> executionProperties) {
    Snapshot loader = LoaderSnapshot.current();
    TransactionIsolation isolation = transactions.get();
    return task -> isolation.runOutside(() -> loader.run(task));
  }

  @Override
  public TransactionIsolation isolation() {
    return transactions.get();
  }
}
