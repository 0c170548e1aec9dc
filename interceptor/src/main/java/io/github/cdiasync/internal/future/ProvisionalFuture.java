package io.github.cdiasync.internal.future;

import io.github.cdiasync.internal.context.Snapshot;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What a method completes in place of its caller's future while its transaction may still fail. It
 * shows at once what happens to the caller's future, and passes its own outcome on only when that
 * is confirmed.
 */
public final class ProvisionalFuture<T extends @Nullable Object> extends ContextualFuture<T> {
  private final CallFuture<T> callers;

  private ProvisionalFuture(CallFuture<T> callers) {
    this.callers = callers;
  }

  /** Stands in for a caller's future. */
  public static <T extends @Nullable Object> ProvisionalFuture<T> of(CompletableFuture<T> future) {
    ProvisionalFuture<T> provisional = new ProvisionalFuture<>((CallFuture<T>) future);
    relay(provisional.callers.follower(), provisional::mirror);
    return provisional;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // The value is that of the caller's future.
  private void mirror(@Nullable Object value, @Nullable Throwable failure) {
    if (failure == null) {
      complete((T) value);
    } else {
      completeExceptionally(Results.unwrap(failure));
    }
  }

  /**
   * Lets the outcome through, now or when there is one, unless the method returned a failure.
   *
   * @return what the method counts as having returned
   */
  public @Nullable Object confirm(@Nullable Object returned) {
    if (returned != this && Results.failureOf(returned) != null) {
      return returned;
    }
    boolean decides = returned == this || (isCompletedExceptionally() && !callers.isDone());
    pipe(this, callers);
    return decides ? callers : returned;
  }

  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    return callers.newUnrelatedStage();
  }

  @Override
  protected Snapshot contextFor(Object action) {
    return callers.contextFor(action);
  }

  @Override
  public Executor defaultExecutor() {
    return callers.defaultExecutor();
  }
}
