package io.github.cdiasync.benchmarks;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** What each contender's bean does: return the future that its body is given. */
public interface Service {
  CompletableFuture<String> call(Supplier<CompletableFuture<String>> body);
}
