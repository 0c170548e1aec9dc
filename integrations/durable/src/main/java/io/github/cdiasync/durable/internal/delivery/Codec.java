package io.github.cdiasync.durable.internal.delivery;

import io.github.cdiasync.durable.internal.format.Arguments;
import io.github.cdiasync.durable.internal.format.Envelope;
import io.github.cdiasync.durable.internal.format.Envelopes;
import io.github.cdiasync.durable.internal.format.RoundTrip;
import io.github.cdiasync.durable.internal.format.UnreadableMessage;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.extension.internal.resolve.Options;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What writes a call as text, and reads it again. */
public record Codec(Envelopes envelopes, Arguments arguments, TravellingContext context) {
  private static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");

  /** Throws if this runtime has no JSON-B. */
  public static Codec create(DeliverySettings settings) {
    Arguments arguments = new Arguments(settings.maxArgumentBytes(), settings.sizeKey());
    return new Codec(new Envelopes(), arguments, new TravellingContext());
  }

  /**
   * Writes a new call, with this thread's context.
   *
   * @throws IllegalArgumentException if it would not arrive as it is sent
   */
  public NewCall write(DurableMethod method, @Nullable Object[] values, boolean fromObserver) {
    List<String> texts = arguments.write(method.label(), method.parameters(), values);
    String id = UUID.randomUUID().toString();
    Envelope call =
        new Envelope(id, method.name(), texts, context.mdc(), context.trace(), fromObserver);
    RoundTrip trip = new RoundTrip(envelopes, arguments);
    String text = trip.check(method.label(), call, method.parameters(), values);
    Options options = method.options();
    StoredKey key = options.isKeyed() ? StoredKey.of(method, method.keyOf(values)) : null;
    return new NewCall(call, text, key, options.isDelayed() ? dueAt(method, values) : null);
  }

  private static @Nullable Instant dueAt(DurableMethod method, @Nullable Object[] values) {
    Instant now = Instant.now();
    Instant delayed = now.plus(method.options().delay());
    Instant own = method.dueAt(values, now);
    Instant due = own == null || own.isBefore(delayed) ? delayed : own;
    return due.isAfter(now) ? Collections.min(List.of(due, LATEST)) : null;
  }

  public DurableAttempt read(DurableMethod method, Envelope call, int attempt)
      throws UnreadableMessage {
    @Nullable Object[] values = arguments.read(method.parameters(), call.arguments());
    return new DurableAttempt(method, call, attempt, Arrays.asList(values));
  }

  /**
   * A call that is ready to be stored.
   *
   * @param text the envelope as JSON
   * @param key null if its method has none
   * @param due null if it may start at once
   */
  public record NewCall(
      Envelope envelope, String text, @Nullable StoredKey key, @Nullable Instant due) {}
}
