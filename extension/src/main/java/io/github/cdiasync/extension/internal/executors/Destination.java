package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.extension.internal.managed.ManagedStage;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.stages.ExecutorStage;
import io.github.cdiasync.internal.stages.PoolStage;
import io.github.cdiasync.internal.text.Names;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** An executor that methods run on. It is created, or looked up, when the first call needs it. */
public final class Destination implements Stage {
  private final String name;
  private final Lazy<Opened> target;

  Destination(
      String name, Supplier<Executor> executor, Supplier<Engine> engine, Container container) {
    this.name = name;
    this.target =
        new Lazy<>(
            "executor " + Names.quote(name), () -> open(executor.get(), engine.get(), container));
  }

  private static Opened open(Executor executor, Engine engine, Container container) {
    if (executor instanceof PoolExecutor ours) {
      return new Opened(
          new PoolStage(engine, ours.pool()), ours.context()::forCall, true, executor);
    }
    Optional<ManagedStage> managed =
        OptionalApi.CONCURRENCY.isPresent() ? ManagedStage.of(executor) : Optional.empty();
    return managed.isPresent()
        ? new Opened(managed.get(), managed.get()::captureContext, false, executor)
        : new Opened(
            new ExecutorStage(executor, container.submitterTo(executor), engine),
            () -> Snapshot.NONE,
            false,
            executor);
  }

  public String name() {
    return name;
  }

  /** False for a plain {@code Executor}, whose threads know nothing of the caller. */
  public boolean carriesContext() {
    return !(target.get().stage instanceof ExecutorStage);
  }

  public Executor executor() {
    return target.get().executor;
  }

  /**
   * Captures the context that the executor carries, unless it will do so itself.
   *
   * @param submittedLater whether the call may reach the executor after its caller has moved on
   */
  public Snapshot captureContext(boolean submittedLater) {
    Opened open = target.get();
    return submittedLater || open.alwaysCaptures ? open.context.get() : Snapshot.NONE;
  }

  /** The context that the executor would take from this thread if it got a call now. */
  public Snapshot captureInItsPlace() {
    Opened open = target.get();
    return open.alwaysCaptures ? Snapshot.NONE : open.context.get();
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    target.get().stage.accept(attempt, onCaller);
  }

  @Override
  public void runDependent(Runnable stage) {
    target.get().stage.runDependent(stage);
  }

  @Override
  public int queued() {
    return target.get().stage.queued();
  }

  @Override
  public void ended(Attempt attempt) {
    target.get().stage.ended(attempt);
  }

  @Override
  public void awaited(Attempt attempt) {
    target.get().stage.awaited(attempt);
  }

  @Override
  public void hurry(Attempt attempt) {
    target.get().stage.hurry(attempt);
  }

  private record Opened(
      Stage stage, Supplier<Snapshot> context, boolean alwaysCaptures, Executor executor) {}
}
