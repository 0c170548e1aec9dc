package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Stage;
import java.util.List;

/** A stage that has another after it, and passes on every notice. */
abstract class Gate implements Stage {
  final Stage next;

  Gate(Stage next) {
    this.next = next;
  }

  @Override
  public final void runDependent(Runnable stage) {
    next.runDependent(stage);
  }

  @Override
  public boolean holdsPlaces() {
    return next.holdsPlaces();
  }

  @Override
  public void ended(Call call) {
    next.ended(call);
  }

  @Override
  public void vacated(Call call) {
    next.vacated(call);
  }

  @Override
  public void awaited(Call call) {
    next.awaited(call);
  }

  @Override
  public void needed(Call call) {
    next.needed(call);
  }

  @Override
  public List<Call> blockers(Call call) {
    return next.blockers(call);
  }
}
