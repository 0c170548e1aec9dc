package io.github.cdiasync.durable.internal.delivery;

import io.github.cdiasync.durable.internal.format.Envelope;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.internal.text.Names;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One attempt at a durable call, with the arguments that were read from its JSON. */
public record DurableAttempt(
    DurableMethod method, Envelope call, int number, List<@Nullable Object> arguments) {
  DurableAttempt previous() {
    return new DurableAttempt(method, call, number - 1, arguments);
  }

  /** Leaves out the arguments, which must not reach a log. */
  @Override
  public String toString() {
    return "durable call " + Names.quote(call.id()) + " of " + method.label();
  }
}
