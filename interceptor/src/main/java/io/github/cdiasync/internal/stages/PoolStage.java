package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.Task;

/** Runs calls on a pool of ours. */
public final class PoolStage implements Stage {
  private final Engine engine;
  private final Pool pool;

  public PoolStage(Engine engine, Pool pool) {
    this.engine = engine;
    this.pool = pool;
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    pool.submit(attempt, onCaller);
  }

  @Override
  public int queued() {
    return pool.queued();
  }

  @Override
  public void runDependent(Runnable stage) {
    Task.of(engine, stage).submitTo(pool, false);
  }

  @Override
  public void ended(Attempt attempt) {
    if (attempt.isSkipped()) {
      pool.withdraw(attempt);
    }
  }

  @Override
  public void awaited(Attempt attempt) {
    if (attempt.call().isNested() && attempt.isWaiting()) {
      pool.awaited(attempt);
    }
  }

  @Override
  public void hurry(Attempt attempt) {
    pool.watch();
  }
}
