package io.github.cdiasync.jms.internal.store;

import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.StallWarning;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.PeriodicCheck;
import io.github.cdiasync.jms.internal.broker.Broker;
import io.github.cdiasync.jms.internal.broker.StoredMessage;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Warns, once for each stall, of calls that wait in the broker while all consumers of their group
 * are busy. The engine cannot see such calls. This check browses the queue, and warns if the same
 * message stays first for {@code stall-after}, which shows that no other node takes it either.
 */
final class StallCheck {
  private static final int CHECKS = 4;

  private final Engine engine;
  private final Broker broker;
  private final ConsumerGroup group;
  private final Duration limit;
  private final PeriodicCheck checks;

  /** The id of the message that each busy consumer holds. */
  private final Map<Thread, String> held = new ConcurrentHashMap<>();

  // Guarded by this.
  private Optional<Broker.Waiting> lastSeen = Optional.empty();
  private long timesSeenAgain;

  /** Call it on a thread of the application, whose context it browses in. */
  StallCheck(Host host, Broker broker, ConsumerGroup group) {
    Snapshot context = host.environment().platform().captureContext();
    this.engine = host.engine();
    this.broker = broker;
    this.group = group;
    this.limit = host.environment().settings().get(Key.STALL_AFTER);
    this.checks =
        new PeriodicCheck(
            host.environment().setup().storeStallTimer().orElse(engine.timer()),
            limit.dividedBy(CHECKS),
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
    if (hasJustStalled(first)) {
      first.ifPresent(this::warn);
    }
    if (allBusy()) {
      checks.start();
    }
  }

  private synchronized boolean hasJustStalled(Optional<Broker.Waiting> first) {
    timesSeenAgain = first.equals(lastSeen) ? timesSeenAgain + 1 : 0;
    lastSeen = first;
    return timesSeenAgain == CHECKS;
  }

  private void warn(Broker.Waiting first) {
    List<MethodPlan> plans = group.methods().stream().map(DurableMethod::plan).toList();
    List<Call> busy = engine.calls().stream().filter(call -> plans.contains(call.plan())).toList();
    if (busy.stream().anyMatch(Call::isWaiting)) {
      return; // A consumer's call waits in the engine, which has its own warning for that.
    }
    String method =
        group.methods().stream()
            .filter(known -> known.name().equals(first.method()))
            .map(known -> known.plan().toString())
            .findFirst()
            .orElse("The durable method " + Names.quote(first.method()));
    Log.warn(
        (method + " is stalled: its calls wait in the broker, and the oldest has not been taken")
            + (" for " + Names.duration(limit) + ". This node's " + group.consumers())
            + (busy.isEmpty()
                ? " consumer(s) for them wait for failure observers, a retry or the broker."
                : " consumer(s) for them are busy with:" + StallWarning.listing(busy)));
  }
}
