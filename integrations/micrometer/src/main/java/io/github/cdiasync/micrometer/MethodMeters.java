package io.github.cdiasync.micrometer;

import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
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
  private final AtomicLong waiting = new AtomicLong();
  private final AtomicLong running = new AtomicLong();
  private final Map<AsyncOutcome, Counter> ended = new EnumMap<>(AsyncOutcome.class);
  private final MeterRegistry registry;
  private final List<Gauge> gauges;
  private final Counter submitted;
  private final Timer waitingTime;
  private final Timer runningTime;

  MethodMeters(MeterRegistry registry, Tags tags) {
    this.registry = registry;
    submitted =
        Counter.builder("cdi.async.calls.submitted")
            .description("Calls made, refused ones included")
            .tags(tags)
            .register(registry);
    for (AsyncOutcome outcome : AsyncOutcome.values()) {
      ended.put(
          outcome,
          Counter.builder("cdi.async.calls.ended")
              .description("Calls that have their outcome")
              .tags(tags)
              .tag("outcome", outcome.name().toLowerCase(Locale.ROOT))
              .register(registry));
    }
    gauges =
        List.of(
            Gauge.builder("cdi.async.calls.waiting", waiting, AtomicLong::get)
                .description("Calls that wait for a commit, a limit or a thread")
                .tags(tags)
                .register(registry),
            Gauge.builder("cdi.async.calls.running", running, AtomicLong::get)
                .description("Calls that have started and have no outcome yet")
                .tags(tags)
                .register(registry));
    waitingTime =
        Timer.builder("cdi.async.wait")
            .description("The time from a call to its start, or to its end if it never started")
            .tags(tags)
            .register(registry);
    runningTime =
        Timer.builder("cdi.async.run")
            .description("The time from a call's start to its outcome")
            .tags(tags)
            .register(registry);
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
    waitingTime.record(ending.waitingTime());
    if (ending.started()) {
      runningTime.record(ending.runningTime());
    }
  }

  /**
   * A registry that outlives the application would keep the gauges, and with them the class loader.
   * The other meters hold nothing of ours, and stay for the registry's last report.
   */
  void removeGauges() {
    gauges.forEach(registry::remove);
  }
}
