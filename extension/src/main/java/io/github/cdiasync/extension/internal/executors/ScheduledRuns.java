package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.stages.PoolStage;
import io.github.cdiasync.internal.text.Names;

/**
 * Gives the runs of a method with {@code runAt} to the threads for its executor's scheduled tasks,
 * which {@code maxAsync} does not limit. Stages of its future stay on the executor's own threads.
 */
public final class ScheduledRuns implements Stage {
  private final Destination destination;
  private final Lazy<Stage> runs;

  public ScheduledRuns(Destination destination) {
    this.destination = destination;
    this.runs =
        new Lazy<>(
            "executor " + Names.quote(destination.name()),
            () ->
                destination.executor() instanceof PoolExecutor ours
                    ? new PoolStage(ours.engine(), ours.workers().scheduler().get().pool())
                    : destination);
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    runs.get().accept(attempt, onCaller);
  }

  @Override
  public void runDependent(Runnable stage) {
    destination.runDependent(stage);
  }

  @Override
  public void ended(Attempt attempt) {
    runs.get().ended(attempt);
  }

  @Override
  public void awaited(Attempt attempt) {
    runs.get().awaited(attempt);
  }

  @Override
  public void hurry(Attempt attempt) {
    runs.get().hurry(attempt);
  }
}
