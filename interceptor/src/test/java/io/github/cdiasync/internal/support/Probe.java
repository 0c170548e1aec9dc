package io.github.cdiasync.internal.support;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;

/** The last stage of a chain. It queues calls, and notes what it is told of them. */
public final class Probe implements Stage {
  public final List<Call> ended = new CopyOnWriteArrayList<>();
  public final List<Call> released = new CopyOnWriteArrayList<>();
  public final List<Call> awaited = new CopyOnWriteArrayList<>();
  public final List<Call> needed = new CopyOnWriteArrayList<>();
  private final Executor executor;

  public Probe(TestEngine rig) {
    this.executor = rig.tasks::add;
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    executor.execute(attempt);
  }

  @Override
  public void runDependent(Runnable stage) {
    executor.execute(stage);
  }

  @Override
  public void ended(Attempt attempt) {
    ended.add(attempt.call());
  }

  @Override
  public void released(Attempt attempt) {
    released.add(attempt.call());
  }

  @Override
  public void awaited(Attempt attempt) {
    awaited.add(attempt.call());
  }

  @Override
  public void hurry(Attempt attempt) {
    needed.add(attempt.call());
  }
}
