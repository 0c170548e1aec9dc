package io.github.cdiasync.benchmarks;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** A contender whose one worker is held up, so that every call waits. */
final class Blocked implements AutoCloseable {
  private final @Nullable ExecutorService executor;
  private final Contender.Running running;
  private CompletableFuture<String> gate = new CompletableFuture<>();

  /** cdi-async uses its own pool, which like the others' must have one thread. */
  static final String ONE_THREAD = "-Dcdi-async.executor.default.max-threads=1";

  Blocked(Contender contender) {
    executor = contender == Contender.CDI_ASYNC ? null : Executors.newFixedThreadPool(1);
    running = contender.start(executor);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The calls behind this one are waited for.
  void holdWorker() {
    CompletableFuture<String> opened = new CompletableFuture<>();
    CompletableFuture<String> entered = new CompletableFuture<>();
    gate = opened;
    running
        .service()
        .call(
            () -> {
              entered.complete("");
              opened.join();
              return opened;
            });
    entered.join();
  }

  /** Fills the list, which the caller has sized, with the futures of new calls. */
  void makeCalls(List<CompletableFuture<String>> futures, int count) {
    for (int i = 0; i < count; i++) {
      futures.add(running.service().call(Arena.DONE));
    }
  }

  /** Returns when every call has run or been passed over. */
  void drain() {
    gate.complete("");
    running.service().call(Arena.DONE).join();
  }

  @Override
  public void close() {
    running.stop().run();
    if (executor != null) {
      executor.shutdownNow();
    }
  }
}
