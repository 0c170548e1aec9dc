package io.github.cdiasync.internal.engine;

import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Breaks a deadlock with Narayana, WildFly's transaction manager. When a {@code Transactional}
 * method returns a stage, it commits from a callback on that stage. If the stage is that of a call
 * which waits for the commit, neither would ever happen. So the callback is run at once, and the
 * transaction ends when the method returns, as it does on other servers.
 */
final class DeferredCommit {
  private static final String NARAYANA = "com.arjuna.ats.jta.cdi.";

  private DeferredCommit() {}

  static boolean is(Object callback) {
    return callback.getClass().getName().startsWith(NARAYANA);
  }

  /** Commits, and returns what the method's caller is to get. */
  @SuppressWarnings({"unchecked", "NullAway"}) // The callback passes any value through.
  static <U extends @Nullable Object> CompletableFuture<U> runNow(
      BiFunction<?, Throwable, ?> callback, CompletableFuture<?> stage) {
    try {
      Object unused = callback.apply(null, null);
      return (CompletableFuture<U>) stage;
    } catch (RuntimeException failedCommit) {
      return CompletableFuture.failedFuture(failedCommit);
    }
  }
}
