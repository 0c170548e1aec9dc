package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.jms.DurableCall;
import io.github.cdiasync.jms.internal.format.Envelope;
import org.jspecify.annotations.Nullable;

/** The bean that applications inject: knows which durable call each thread is in. */
final class CurrentCall implements DurableCall {
  @SuppressWarnings("ThreadLocalUsage") // One for each application, which a static could not be.
  private final ThreadLocal<@Nullable Running> current = new ThreadLocal<>();

  /** Enters a call, and returns what leaves it. */
  Runnable enter(Envelope call, int attempt) {
    Running outer = current.get();
    current.set(new Running(call, attempt));
    return () -> current.set(outer);
  }

  @Override
  public String id() {
    return running().call.id();
  }

  @Override
  public int attempt() {
    return running().attempt;
  }

  private Running running() {
    Running running = current.get();
    if (running == null) {
      throw new IllegalStateException(
          "This thread is not running a durable call. Use DurableCall in the body of a @Durable"
              + " method, or in an observer of its AsyncFailure.");
    }
    return running;
  }

  private record Running(Envelope call, int attempt) {}
}
