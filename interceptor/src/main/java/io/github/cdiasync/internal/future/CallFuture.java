package io.github.cdiasync.internal.future;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.deadlock.Waitable;
import io.github.cdiasync.internal.jvm.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The future that a caller gets, and each stage that depends on it. It passes a cancel to the call,
 * refuses waits that could never end, and notes whether anybody has looked at it.
 */
public final class CallFuture<T extends @Nullable Object> extends ContextualFuture<T> {
  private static final VarHandle UNREAD =
      Fields.handle(MethodHandles.lookup(), "unread", UnreadFailures.Watch.class);

  private static final VarHandle FOLLOWERS =
      Fields.handle(MethodHandles.lookup(), "followers", short.class);

  private final FutureSupport method;

  /** The call's own future; null if that is this one. */
  private final @Nullable CallFuture<?> root;

  /** Cleared with the outcome, so that a future which is kept holds no argument. */
  private volatile @Nullable FutureOwner call;

  private volatile boolean read;

  /** How many dependents are the call's own, and so no readers. */
  private volatile short followers;

  private volatile UnreadFailures.@Nullable Watch unread;

  public CallFuture(FutureSupport method, FutureOwner call) {
    this.method = method;
    this.root = null;
    this.call = call;
  }

  private CallFuture(CallFuture<?> source) {
    this.method = source.method;
    this.root = source.root == null ? source : source.root;
  }

  private CallFuture(FutureSupport method) {
    this.method = method;
    this.root = null;
  }

  /** A stage with this one's executor and context, which does not wait for the call. */
  <U> CompletableFuture<U> newUnrelatedStage() {
    return new CallFuture<>(method);
  }

  @Override
  public boolean complete(T value) {
    publishIfEnded();
    return super.complete(value);
  }

  @Override
  public boolean completeExceptionally(Throwable failure) {
    publishIfEnded();
    if (hasDependentReaders() && !isDone()) {
      markRead(); // They will have run, and be gone, before the call hears of this.
    }
    boolean first = super.completeExceptionally(failure);
    method.failedByApplication(this, failure, first);
    return first;
  }

  /** A method that a timeout has interrupted must not get its own answer in ahead of that. */
  private void publishIfEnded() {
    FutureOwner owner = call;
    if (owner != null && !isDone()) {
      owner.completeFuture();
    }
  }

  /** A stage with this future's outcome, which does not count as reading it. */
  public CompletableFuture<@Nullable Object> follower() {
    FOLLOWERS.getAndAdd(this, (short) 1);
    return anyOf(this, new CompletableFuture<>()); // allOf would add two dependents.
  }

  @Override
  public CompletableFuture<T> orTimeout(long timeout, TimeUnit unit) {
    return atTimeout(timeout, unit, this::completeExceptionally);
  }

  @Override
  public CompletableFuture<T> completeOnTimeout(T value, long timeout, TimeUnit unit) {
    return atTimeout(timeout, unit, late -> complete(value));
  }

  /** The JDK would chain a stage to cancel its alarm, and that would count as reading. */
  private CompletableFuture<T> atTimeout(long timeout, TimeUnit unit, Consumer<Throwable> action) {
    requireNonNull(unit, "unit");
    if (!isDone()) {
      CompletableFuture<Boolean> alarm = new CompletableFuture<Boolean>().orTimeout(timeout, unit);
      relay(follower(), (value, failure) -> alarm.complete(true));
      relay(
          alarm,
          (inTime, late) -> {
            if (late != null) {
              action.accept(late);
            }
          });
    }
    return this;
  }

  private boolean hasDependentReaders() {
    return getNumberOfDependents() > followers;
  }

  /** The call that this stage still waits for. */
  public @Nullable FutureOwner owner() {
    if (isDone()) {
      return null;
    }
    return root == null ? call : root.owner();
  }

  /** Whether the call's outcome has been set. */
  public boolean isPublished() {
    return call == null;
  }

  /** Sets the call's outcome. Two threads may do so at once, with the same one. */
  public void publish(@Nullable T value, @Nullable Throwable failure) {
    if (failure == null) {
      super.complete(value);
    } else {
      super.completeExceptionally(failure);
    }
    call = null;
  }

  /**
   * Runs the action after the result is set and before the callbacks that exist now. The newest
   * dependent of a future runs first, and {@code allOf} is the one way to add a dependent that does
   * not count as reading.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The action does not throw.
  public void runBeforeCallbacks(Runnable action) {
    allOf(this).whenComplete((value, failure) -> action.run());
  }

  /** Makes sure that a failure is logged unless somebody reads it from this future. */
  public void watchIfUnread(Throwable failure) {
    if (isDone() && !hasFailedWith(failure)) {
      method
          .failureLog()
          .warn(method + " failed after its caller had completed its future", failure);
    } else if (!read && !hasDependentReaders()) {
      UnreadFailures.Watch watch = method.unreadFailures().watch(this, method, failure);
      if (!UNREAD.compareAndSet(this, null, watch) || read) {
        watch.dismiss();
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // This future is done, so the action runs at once.
  public boolean hasFailedWith(Throwable failure) {
    AtomicBoolean same = new AtomicBoolean();
    allOf(this)
        .handle(
            (value, thrown) ->
                same.getAndSet(
                    thrown != null && Results.unwrap(thrown) == Results.unwrap(failure)));
    return same.get();
  }

  private void markRead() {
    if (!read) {
      read = true;
    }
    UnreadFailures.Watch watch = unread;
    if (watch != null) {
      unread = null;
      watch.dismiss();
    }
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    FutureOwner owner = call;
    if (owner == null) {
      return super.cancel(mayInterruptIfRunning);
    }
    if (!isDone()) {
      markRead();
      owner.cancel(mayInterruptIfRunning);
    }
    return isCancelled();
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    Waitable waiter = beginWait(false);
    try {
      return super.get();
    } finally {
      afterWaiting(waiter);
    }
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    Waitable waiter = timeout > 0 ? beginWait(true) : null;
    boolean gaveUp = false;
    try {
      return super.get(timeout, unit);
    } catch (TimeoutException notYet) {
      gaveUp = true;
      throw notYet;
    } finally {
      if (gaveUp) {
        endWait(waiter);
      } else {
        afterWaiting(waiter);
      }
    }
  }

  @Override
  public T join() {
    Waitable waiter = beginWait(false);
    try {
      return super.join();
    } finally {
      afterWaiting(waiter);
    }
  }

  private @Nullable Waitable beginWait(boolean timed) {
    FutureOwner awaited = owner();
    return awaited == null ? null : awaited.beginWait(timed);
  }

  private static void endWait(@Nullable Waitable waiter) {
    if (waiter != null) {
      waiter.endWait();
    }
  }

  private void afterWaiting(@Nullable Waitable waiter) {
    endWait(waiter);
    readIfFailed();
  }

  /** Looking at a future counts only if there was a failure to see. */
  private boolean readIfFailed() {
    boolean failed = super.isCompletedExceptionally();
    if (failed) {
      markRead();
    }
    return failed;
  }

  @Override
  public T getNow(T valueIfAbsent) {
    try {
      return super.getNow(valueIfAbsent);
    } finally {
      readIfFailed();
    }
  }

  @Override
  public boolean isCompletedExceptionally() {
    return readIfFailed();
  }

  /** Overrides the method that Java 19 added. */
  @SuppressWarnings("MissingOverride")
  public Throwable exceptionNow() {
    if (!readIfFailed() || isCancelled()) {
      throw new IllegalStateException("The call has not failed");
    }
    return Results.unwrap(handleWithoutContext((value, failure) -> requireNonNull(failure)).join());
  }

  /** Every way of chaining a stage comes through here. */
  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    markRead();
    return new CallFuture<>(this);
  }

  /** Every way of composing this stage into another comes through here. */
  @Override
  public CompletableFuture<T> toCompletableFuture() {
    markRead();
    FutureOwner awaited = owner();
    if (awaited != null) {
      awaited.composed();
    }
    return this;
  }

  /** The JDK's own would hide a held call, so that a wait could hang on it. */
  @Override
  public CompletionStage<T> minimalCompletionStage() {
    markRead();
    FutureOwner awaited = owner();
    return awaited != null && awaited.waitsForCommit() ? copy() : super.minimalCompletionStage();
  }

  @Override
  protected Snapshot contextFor(Object action) {
    return method.contextFor(action);
  }

  @Override
  public Executor defaultExecutor() {
    return method.defaultExecutor();
  }
}
