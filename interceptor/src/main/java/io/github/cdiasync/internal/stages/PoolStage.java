package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Engine;
import io.github.cdiasync.internal.engine.Stage;
import io.github.cdiasync.internal.engine.Task;
import io.github.cdiasync.internal.pool.Pool;

/** Runs calls on a pool of ours. */
public final class PoolStage implements Stage {
  private final Engine engine;
  private final Pool pool;

  public PoolStage(Engine engine, Pool pool) {
    this.engine = engine;
    this.pool = pool;
  }

  @Override
  public void accept(Call call, boolean onCaller) {
    pool.submit(call, onCaller);
  }

  @Override
  public void runDependent(Runnable stage) {
    Task.of(engine, stage).submitTo(pool, false);
  }

  @Override
  public void ended(Call call) {
    if (call.neverStarted()) {
      pool.withdraw(call);
    }
  }

  @Override
  public void awaited(Call call) {
    if (call.isNested() && call.isWaiting()) {
      pool.awaited(call);
    }
  }

  @Override
  public void needed(Call call) {
    pool.watch();
  }
}
