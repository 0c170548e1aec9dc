package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Engine;
import io.github.cdiasync.internal.engine.Stage;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** Runs calls on an executor that is not ours and reports nothing back. */
public final class ExecutorStage implements Stage {
  private final Executor executor;
  private final @Nullable DropWatch dropWatch;

  public ExecutorStage(Executor executor, Engine engine) {
    this.executor = executor;
    this.dropWatch =
        executor instanceof ExecutorService service ? new DropWatch(service, engine) : null;
  }

  @Override
  public void accept(Call call, boolean onCaller) {
    executor.execute(call);
    if (dropWatch != null) {
      dropWatch.accepted(call);
    }
  }

  @Override
  public void runDependent(Runnable stage) {
    executor.execute(stage);
  }
}
