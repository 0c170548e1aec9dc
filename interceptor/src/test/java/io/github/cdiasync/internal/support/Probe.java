package io.github.cdiasync.internal.support;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Stage;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;

/** The last stage of a chain. It queues calls, and notes what it is told of them. */
public final class Probe implements Stage {
  public final List<Call> ended = new CopyOnWriteArrayList<>();
  public final List<Call> awaited = new CopyOnWriteArrayList<>();
  public final List<Call> needed = new CopyOnWriteArrayList<>();
  private final Executor executor;

  public Probe(Rig rig) {
    this.executor = rig.tasks::add;
  }

  @Override
  public void accept(Call call, boolean onCaller) {
    executor.execute(call);
  }

  @Override
  public void runDependent(Runnable stage) {
    executor.execute(stage);
  }

  @Override
  public void ended(Call call) {
    ended.add(call);
  }

  @Override
  public void awaited(Call call) {
    awaited.add(call);
  }

  @Override
  public void needed(Call call) {
    needed.add(call);
  }
}
