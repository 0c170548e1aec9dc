package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.it.harness.Platform;
import java.util.concurrent.CompletableFuture;

/** Tells executors apart by the names of their threads. */
final class Threads {
  private Threads() {}

  static String current() {
    return Thread.currentThread().getName();
  }

  static CompletableFuture<String> currentAsFuture() {
    return completedFuture(current());
  }

  /** How the threads of an executor from server-config begin. */
  static String of(String executor) {
    if (!Platform.current().has(SERVER)) {
      return "cdi-async-" + executor + "-";
    }
    return switch (Platform.current()) {
      case WILDFLY -> "EE-ManagedExecutorService-" + executor + "-";
      default -> "concurrent/" + executor + "-";
    };
  }

  static String ofDefault() {
    return of(Platform.current().isLikeGlassFish() ? "__defaultManagedExecutorService" : "default");
  }
}
