package io.github.cdiasync.internal.support;

import io.github.cdiasync.internal.stages.Commits;
import io.github.cdiasync.internal.stages.Commits.State;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** The test's transaction, which every thread sees as its own. */
public final class Transaction implements Commits {
  private final List<Consumer<State>> actions = new CopyOnWriteArrayList<>();
  private final List<Runnable> beforeCommit = new CopyOnWriteArrayList<>();
  private volatile State state = State.COMMITTED;
  private volatile Object key;

  /** Runs as an action is registered, to let the transaction move on at that moment. */
  public volatile Runnable onRegistration = () -> {};

  public void begin() {
    key = new Object();
    state = State.OPEN;
  }

  public void beginCommit() {
    beforeCommit.forEach(Runnable::run);
  }

  /** Decides the outcome, and tells nobody yet. */
  public void decide(State outcome) {
    state = outcome;
  }

  /** Leaves the transaction open, and lets further calls be made outside it. */
  public void suspend() {
    state = State.COMMITTED;
    key = null;
  }

  public void end(State outcome) {
    suspend();
    List<Consumer<State>> told = List.copyOf(actions);
    actions.clear();
    beforeCommit.clear();
    told.forEach(action -> action.accept(outcome));
  }

  @Override
  public State state() {
    return state;
  }

  @Override
  public Object key() {
    return key;
  }

  @Override
  public void beforeCommit(Runnable action) {
    beforeCommit.add(action);
  }

  @Override
  public void afterCompletion(Consumer<State> action) {
    actions.add(action);
    onRegistration.run();
  }
}
