package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.jms.internal.format.Arguments;
import io.github.cdiasync.jms.internal.format.Envelope;
import io.github.cdiasync.jms.internal.format.Envelopes;
import io.github.cdiasync.jms.internal.format.RoundTrip;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** All that goes into a message, and comes out of one. */
record Codec(
    Envelopes envelopes, Arguments arguments, TravellingContext context, CurrentCall current) {

  /**
   * A new call, with this thread's context.
   *
   * @throws IllegalArgumentException if it would not arrive as it is sent
   */
  Envelope pack(DurableMethod method, @Nullable Object[] values, Engine engine) {
    Envelope call =
        new Envelope(
            UUID.randomUUID().toString(),
            method.name(),
            arguments.write(method.label(), method.parameters(), values),
            context.mdc(),
            context.trace(),
            engine.isHandlingFailure());
    new RoundTrip(envelopes, arguments).check(method.label(), call, method.parameters(), values);
    return call;
  }
}
