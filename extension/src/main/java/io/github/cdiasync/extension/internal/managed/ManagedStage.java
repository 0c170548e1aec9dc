package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.Snapshot;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedTask;
import jakarta.enterprise.concurrent.ManagedTaskListener;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Runs calls on a {@code ManagedExecutorService}, which says when it throws one away. */
public final class ManagedStage implements Stage {
  private final ManagedExecutorService executor;

  private ManagedStage(ManagedExecutorService executor) {
    this.executor = executor;
  }

  /** The stage for an executor, if that is a managed one. Needs the Concurrency API. */
  public static Optional<ManagedStage> of(Executor executor) {
    return executor instanceof ManagedExecutorService managed
        ? Optional.of(new ManagedStage(managed))
        : Optional.empty();
  }

  /**
   * Captures what the executor would. It does so itself when a task is submitted, which for a call
   * that waits for a commit or a permit happens later, and maybe on another user's thread.
   */
  public Snapshot captureContext() {
    try {
      return executor.getContextService().currentContextExecutor()::execute;
    } catch (UnsupportedOperationException noContext) {
      return Snapshot.NONE;
    }
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    Submission submission = new Submission(attempt);
    executor.execute(submission);
    submission.accepted();
  }

  @Override
  public void runDependent(Runnable stage) {
    executor.execute(stage);
  }

  private static final class Submission implements Runnable, ManagedTask, ManagedTaskListener {
    private final Attempt attempt;

    // A server may report an abort and then throw. The caller should get that as a refusal.
    private volatile boolean accepted;
    private volatile boolean over;
    private volatile @Nullable Throwable cause;

    Submission(Attempt attempt) {
      this.attempt = attempt;
    }

    void accepted() {
      accepted = true;
      dropIfOver();
    }

    private void over(@Nullable Throwable why) {
      if (why != null) {
        cause = why;
      }
      over = true;
      dropIfOver();
    }

    private void dropIfOver() {
      if (accepted && over) {
        attempt.dropped("the server aborted it before it ran", cause);
      }
    }

    @Override
    public void run() {
      attempt.run();
    }

    @Override
    public ManagedTaskListener getManagedTaskListener() {
      return this;
    }

    @Override
    public Map<String, String> getExecutionProperties() {
      return Map.of(IDENTITY_NAME, attempt.toString());
    }

    @Override
    public void taskSubmitted(Future<?> future, ManagedExecutorService executor, Object task) {}

    @Override
    public void taskStarting(Future<?> future, ManagedExecutorService executor, Object task) {}

    @Override
    public void taskAborted(
        Future<?> future, ManagedExecutorService executor, Object task, @Nullable Throwable why) {
      over(why);
    }

    @Override
    public void taskDone(
        Future<?> future, ManagedExecutorService executor, Object task, @Nullable Throwable why) {
      over(why);
    }
  }
}
