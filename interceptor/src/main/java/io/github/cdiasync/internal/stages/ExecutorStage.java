package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.runtime.Engine;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** Runs calls on an executor that is not ours and reports nothing back. */
public final class ExecutorStage implements Stage {
  private final Executor submitter;
  private final @Nullable DroppedCalls droppedCalls;

  public ExecutorStage(Executor executor, Engine engine) {
    this(executor, executor, engine);
  }

  /** The submitter passes each task on to the executor. */
  public ExecutorStage(Executor executor, Executor submitter, Engine engine) {
    this.submitter = submitter;
    this.droppedCalls =
        executor instanceof ExecutorService service
            ? new DroppedCalls(service, this, engine)
            : null;
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    if (!attempt.isFirst() && droppedCalls != null && droppedCalls.isShutDown()) {
      attempt.dropped("its executor was shut down before a retry", null);
      return;
    }
    try {
      submitter.execute(attempt);
    } catch (RejectedExecutionException refusal) {
      if (onCaller || droppedCalls == null || !droppedCalls.isShutDown()) {
        throw refusal;
      }
      attempt.reject(refusal); // An earlier stage would take it for full, and offer the call again.
      return;
    }
    if (droppedCalls != null) {
      droppedCalls.accepted(attempt);
    }
  }

  @Override
  public void runDependent(Runnable stage) {
    submitter.execute(stage);
  }
}
