package io.github.cdiasync.durable.internal.store;

import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.StallWarning;
import io.github.cdiasync.internal.runtime.StallWatch;
import io.github.cdiasync.internal.runtime.Stalls;
import io.github.cdiasync.internal.text.Names;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * Follows the oldest call that waits in a store for some consumers, where the engine cannot see it.
 * If it stays the oldest for {@code stall-after}, no node takes it, and that is a stall.
 */
public final class StoreStall {
  /** How often {@link #saw} is to be called in each {@code stall-after}. */
  public static final int CHECKS = 4;

  private final Engine engine;
  private final Duration limit;
  private final String place;
  private final Collection<DurableMethod> methods;
  private final int consumers;

  // Guarded by this.
  private Optional<Oldest> lastSeen = Optional.empty();
  private long timesSeenAgain;

  /** A stored call, and the durable name of its method. */
  public record Oldest(String id, String method) {}

  /** Takes what operators call the store, and the methods that share the consumers. */
  public StoreStall(Host host, String place, Collection<DurableMethod> methods, int consumers) {
    this.engine = host.engine();
    this.limit = host.environment().settings().get(Key.STALL_AFTER);
    this.place = place;
    this.methods = methods;
    this.consumers = consumers;
  }

  /** Takes nothing if no call waits, or a consumer is free. Logs a stall before it returns. */
  public synchronized void saw(Optional<Oldest> oldest) {
    timesSeenAgain = oldest.equals(lastSeen) ? timesSeenAgain + 1 : 0;
    lastSeen = oldest;
    if (timesSeenAgain == 0) {
      engine.stalls().ended(this);
    } else if (timesSeenAgain == CHECKS) {
      oldest.ifPresent(this::report);
    }
  }

  private void report(Oldest oldest) {
    List<MethodPlan> plans = methods.stream().map(DurableMethod::plan).toList();
    List<Call> busy = engine.calls(call -> plans.contains(call.plan()));
    if (busy.stream().anyMatch(Call::isWaiting)) {
      return; // A consumer's call waits in the engine, which has its own warning for that.
    }
    Optional<MethodPlan> plan =
        methods.stream()
            .filter(known -> known.name().equals(oldest.method))
            .map(DurableMethod::plan)
            .findFirst();
    String warning =
        plan.map(MethodPlan::toString).orElse("The durable method " + Names.quote(oldest.method))
            + (" is stalled: its calls wait in the "
                + place
                + ", and the oldest has not been taken")
            + (" for " + Names.duration(limit) + ". This node's " + consumers)
            + (busy.isEmpty()
                ? " consumer(s) for them wait for failure observers, a retry or the " + place + "."
                : " consumer(s) for them are busy with:" + StallWarning.listing(busy));
    String name = plan.map(MethodPlan::name).orElse(oldest.method);
    engine
        .stalls()
        .beganOnThisThread(
            this,
            new Stalls.Stall(name, plans.get(0).executorName(), StallWatch.Kind.WAITING, warning));
  }
}
