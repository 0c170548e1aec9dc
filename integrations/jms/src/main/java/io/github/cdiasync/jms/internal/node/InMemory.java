package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.jms.internal.format.Envelope;
import io.github.cdiasync.jms.internal.format.Unreadable;
import jakarta.interceptor.InvocationContext;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the broker in a test that has none. The arguments make their trip through JSON, and
 * the call is then an ordinary one, with a single attempt.
 */
record InMemory(Engine engine, Codec codec) implements Carrier {

  @Override
  public void call(DurableMethod method, InvocationContext invocation) {
    Envelope call = codec.pack(method, invocation.getParameters(), engine);
    try {
      invocation.setParameters(codec.arguments().read(method.parameters(), call.arguments()));
    } catch (Unreadable unreadable) {
      throw new IllegalArgumentException(
          method.label() + " would become a dead letter: " + unreadable.reason(), unreadable);
    }
    method.plan().call(new OnlyAttempt(invocation, call, codec.current()));
  }

  @Override
  public void close(Pause pause) {
    codec.arguments().close();
  }

  private record OnlyAttempt(InvocationContext chain, Envelope call, CurrentCall current)
      implements Invocation {

    @Override
    public @Nullable Object proceed() throws Exception {
      Runnable leave = current.enter(call, 1);
      try {
        return chain.proceed();
      } finally {
        leave.run();
      }
    }

    @Override
    public void runObservers(Runnable observers) {
      Runnable leave = current.enter(call, 1);
      try {
        observers.run();
      } finally {
        leave.run();
      }
    }

    @Override
    public @Nullable Object[] arguments() {
      return chain.getParameters();
    }
  }
}
