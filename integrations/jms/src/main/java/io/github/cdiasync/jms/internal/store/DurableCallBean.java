package io.github.cdiasync.jms.internal.store;

import io.github.cdiasync.durable.internal.delivery.RunningCall;
import io.github.cdiasync.jms.DurableCall;

/** The {@link DurableCall} that applications inject. */
record DurableCallBean(RunningCall running) implements DurableCall {
  @Override
  public String id() {
    return running.get().orElseThrow(DurableCallBean::none).call().id();
  }

  @Override
  public int attempt() {
    return running.get().orElseThrow(DurableCallBean::none).number();
  }

  private static IllegalStateException none() {
    return new IllegalStateException(
        "This thread is not running a durable call. Use DurableCall in the body of a @Durable"
            + " method, or in an observer of its AsyncFailure.");
  }
}
