package io.github.cdiasync.micrometer;

import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

/** The meters of one method. */
final class MethodMeters {
  private static final String WAITING = "cdi.async.calls.waiting";
  private static final String RUNNING = "cdi.async.calls.running";

  final Counter retries;
  final Counter skipped;

  private final Counter merged;
  private final AtomicLong waiting = new AtomicLong();
  private final AtomicLong running = new AtomicLong();
  private final Map<AsyncOutcome, Counter> ended = new EnumMap<>(AsyncOutcome.class);
  private final MeterRegistry registry;
  private final Tags tags;
  private final Counter submitted;
  private final Timer waitingTime;
  private final Timer runningTime;

  /**
   * Uses no builder, since WildFly's registry loses what a builder registers, and no overload that
   * takes {@link Tags}, since its Micrometer is older than those.
   */
  MethodMeters(MeterRegistry registry, Iterable<Tag> tags) {
    this.registry = registry;
    this.tags = Tags.of(tags);
    submitted = registry.counter("cdi.async.calls.submitted", tags);
    retries = registry.counter("cdi.async.calls.retries", tags);
    merged = registry.counter("cdi.async.calls.merged", tags);
    skipped = registry.counter("cdi.async.calls.skipped", tags);
    for (AsyncOutcome outcome : AsyncOutcome.values()) {
      Iterable<Tag> withOutcome = this.tags.and("outcome", outcome.name().toLowerCase(Locale.ROOT));
      ended.put(outcome, registry.counter("cdi.async.calls.ended", withOutcome));
    }
    registry.gauge(WAITING, tags, waiting);
    registry.gauge(RUNNING, tags, running);
    waitingTime = registry.timer("cdi.async.wait", tags);
    runningTime = registry.timer("cdi.async.run", tags);
  }

  void submitted() {
    waiting.incrementAndGet();
    submitted.increment();
  }

  void started() {
    waiting.decrementAndGet();
    running.incrementAndGet();
  }

  void ended(AsyncCallListener.Ending ending) {
    (ending.started() ? running : waiting).decrementAndGet();
    Objects.requireNonNull(ended.get(ending.outcome())).increment();
    if (ending.merged()) {
      merged.increment();
      return; // Its time is that of another call.
    }
    waitingTime.record(ending.waitingTime());
    if (ending.started()) {
      runningTime.record(ending.runningTime());
    }
  }

  /**
   * In a registry that outlives the application, dead gauges would keep out those of the next
   * deployment. The other meters stay, for the registry's last report.
   */
  void removeGauges() {
    for (String name : List.of(WAITING, RUNNING)) {
      registry.removeByPreFilterId(new Meter.Id(name, tags, null, null, Meter.Type.GAUGE));
    }
  }
}
