package io.github.cdiasync.extension.internal.spi;

import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.stages.Commits;
import java.lang.annotation.Annotation;
import java.util.Optional;

/** What a test puts in the place of a server. Each default changes nothing. */
public interface StandIns {
  StandIns NONE = new StandIns() {};

  /** Whether a pool takes the place of the executor with this name. */
  default boolean replaces(String executorName) {
    return false;
  }

  /** Whether a pool takes the place of the executors with this qualifier. */
  default boolean replaces(Class<? extends Annotation> qualifier) {
    return false;
  }

  /** Whether a pool takes the place of each JNDI name that is not bound. */
  default boolean replacesUnboundNames() {
    return false;
  }

  /** The stage that gets a method's calls when nothing but their executor is left. */
  default Stage before(Stage executor) {
    return executor;
  }

  /** The transactions for {@code afterCommit}. Asked only where there are no real ones. */
  default Optional<Commits> commits() {
    return Optional.empty();
  }

  /** The deployment is valid, and no call has been made yet. */
  default void started(Engine engine) {}
}
