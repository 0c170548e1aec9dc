package io.github.cdiasync.extension.internal.managed;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.internal.context.Snapshot;
import jakarta.enterprise.concurrent.ManagedTask;
import java.util.Map;

/** Marks an action that brings its own context. */
interface Contextual {

  static boolean is(Object action) {
    return action instanceof Contextual || ContextualProxy.behind(action).isPresent();
  }

  /** Returns an action that is about to be given a context, if it has none. */
  static <A> A requirePlain(A action) {
    if (is(requireNonNull(action, "action"))) {
      throw new IllegalArgumentException(
          "This action already has a context, and cannot be given another. Pass the plain action.");
    }
    return action;
  }

  /** Captures the context for the action of a completion stage. */
  static Snapshot forStage(Object action, PoolContext context) {
    if (action instanceof ManagedTask) {
      throw new IllegalArgumentException(
          "A ManagedTask cannot be the action of a completion stage. Submit "
              + action.getClass().getName()
              + " to the executor instead.");
    }
    return is(action) ? Snapshot.NONE : context.forTask(Map.of());
  }
}
