package io.github.cdiasync.durable.internal.delivery;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Knows which durable call each thread is running. */
public final class RunningCall {
  @SuppressWarnings("ThreadLocalUsage") // One for each application, which a static could not be.
  private final ThreadLocal<@Nullable DurableAttempt> current = new ThreadLocal<>();

  /** Makes the attempt this thread's, and returns the action that undoes that. */
  Runnable enter(DurableAttempt attempt) {
    DurableAttempt outer = current.get();
    current.set(attempt);
    return () -> current.set(outer);
  }

  void run(DurableAttempt attempt, Runnable task) {
    Runnable leave = enter(attempt);
    try {
      task.run();
    } finally {
      leave.run();
    }
  }

  public Optional<DurableAttempt> get() {
    return Optional.ofNullable(current.get());
  }
}
