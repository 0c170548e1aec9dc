package io.github.cdiasync.races;

import io.github.cdiasync.internal.stages.Commits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** One transaction, as a manager shows it. The committing thread is in it to the last. */
final class Transaction implements Commits {
  private final List<Consumer<State>> actions = new ArrayList<>();
  private volatile State state = State.OPEN;

  void commit() {
    end(State.COMMITTED);
  }

  void rollBack() {
    end(State.ROLLED_BACK);
  }

  private void end(State how) {
    synchronized (this) {
      state = how;
    }
    actions.forEach(action -> action.accept(how));
  }

  @Override
  public State state() {
    return state;
  }

  @Override
  public Object key() {
    return this;
  }

  @Override
  public synchronized void afterCompletion(Consumer<State> action) {
    if (state != State.OPEN) {
      throw new IllegalStateException("The transaction has ended");
    }
    actions.add(action);
  }
}
