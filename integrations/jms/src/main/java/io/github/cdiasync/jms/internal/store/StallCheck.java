package io.github.cdiasync.jms.internal.store;

import io.github.cdiasync.durable.internal.store.StoreStall;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.time.PeriodicCheck;
import io.github.cdiasync.jms.internal.broker.Broker;
import io.github.cdiasync.jms.internal.broker.StoredMessage;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Warns, once for each stall, of calls that wait in the broker while all consumers of their group
 * are busy. The engine cannot see such calls. This check browses the queue, and warns if the same
 * message stays first for {@code stall-after}, which shows that no other node takes it either.
 */
final class StallCheck {
  private final Broker broker;
  private final ConsumerGroup group;
  private final StoreStall stall;
  private final PeriodicCheck checks;

  /** The id of the message that each busy consumer holds. */
  private final Map<Thread, String> held = new ConcurrentHashMap<>();

  /** Call it on a thread of the application, whose context it browses in. */
  StallCheck(Host host, Broker broker, ConsumerGroup group) {
    Snapshot context = host.environment().platform().captureContext();
    Engine engine = host.engine();
    this.broker = broker;
    this.group = group;
    this.stall = new StoreStall(host, "broker", group.methods(), group.consumers());
    Duration limit = host.environment().settings().get(Key.STALL_AFTER);
    this.checks =
        new PeriodicCheck(
            host.environment().setup().storeStallTimer().orElse(engine.timer()),
            limit.dividedBy(StoreStall.CHECKS),
            () -> {
              engine.runOnCallbackThread(() -> context.run(this::check)); // Browsing may block.
              return false;
            });
  }

  /** Runs a consumer's handling of a message. The consumer counts as busy meanwhile. */
  void whileHolding(StoredMessage message, Runnable handling) {
    held.put(Thread.currentThread(), message.id());
    try {
      if (allBusy()) {
        checks.start();
      }
      handling.run();
    } finally {
      held.remove(Thread.currentThread());
    }
  }

  private boolean allBusy() {
    return held.size() == group.consumers();
  }

  private void check() {
    Optional<Broker.Waiting> first =
        allBusy() ? broker.firstWaiting(group.selector(), held.values()) : Optional.empty();
    stall.saw(first.map(waiting -> new StoreStall.Oldest(waiting.id(), waiting.method())));
    if (allBusy()) {
      checks.start();
    }
  }
}
