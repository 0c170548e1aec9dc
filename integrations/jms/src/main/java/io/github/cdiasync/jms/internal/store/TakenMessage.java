package io.github.cdiasync.jms.internal.store;

import io.github.cdiasync.durable.internal.delivery.Disposition;
import io.github.cdiasync.durable.internal.delivery.TakenCall;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.jms.internal.broker.StoredMessage;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A message that a consumer holds, as the store-neutral delivery sees it. */
record TakenMessage(StoredMessage message, Consumers.ConsumerThread consumer, Duration unknownLimit)
    implements TakenCall {
  private static final long SHORTEST_DELAY_MILLIS = 100;
  private static final long LONGEST_DELAY_MILLIS = 60_000;

  @Override
  public @Nullable String text() {
    return message.text();
  }

  @Override
  public int attempt() {
    return message.attempt();
  }

  @Override
  public long cutOffs() {
    return message.cutOffs();
  }

  /** Puts the message back for other nodes. When the limit has passed, it is a dead letter. */
  @Override
  public Disposition whenUnknown(String what, String why) {
    long now = System.currentTimeMillis();
    long waited = now - message.unknownSince(now);
    String limit = "cdi-async.jms.unknown-call-timeout (" + Names.duration(unknownLimit) + ")";
    if (Duration.ofMillis(waited).compareTo(unknownLimit) >= 0) {
      String error = what + " is a dead letter: " + why + ", and no other node took it within ";
      return Disposition.deadLetter("unknown: " + why)
          .whenStored(() -> Log.error(error + limit, null));
    }
    // A quarter of the time so far, so it comes back soon at first, when a newer node is likely.
    long delay = Math.max(SHORTEST_DELAY_MILLIS, Math.min(waited / 4, LONGEST_DELAY_MILLIS));
    Disposition later = Disposition.of(Disposition.Kind.UNKNOWN, 0, Duration.ofMillis(delay));
    String warning =
        (what + " is left for another node, until " + limit + ": " + why)
            + ". If it is another application's, give each its own cdi-async.jms.queue.";
    boolean logged = message.properties().containsKey(StoredMessage.UNKNOWN_SINCE);
    return logged ? later : later.whenStored(() -> Log.warn(warning));
  }

  @Override
  public void submitted() {
    consumer.taking = false;
  }

  @Override
  public boolean pause(long millis) {
    return consumer.pause(millis);
  }
}
