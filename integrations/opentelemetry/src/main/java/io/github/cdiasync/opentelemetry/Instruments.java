package io.github.cdiasync.opentelemetry;

import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.metrics.DoubleHistogram;
import io.opentelemetry.api.metrics.DoubleHistogramBuilder;
import io.opentelemetry.api.metrics.LongCounter;
import io.opentelemetry.api.metrics.LongUpDownCounter;
import io.opentelemetry.api.metrics.Meter;
import io.opentelemetry.api.trace.Tracer;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The tracer and the instruments of one {@code OpenTelemetry}. */
record Instruments(
    Tracer tracer,
    LongCounter submitted,
    LongUpDownCounter waiting,
    LongUpDownCounter running,
    LongCounter ended,
    LongCounter retries,
    LongCounter merged,
    LongCounter skipped,
    DoubleHistogram waitingTime,
    DoubleHistogram runningTime) {

  private static final String SCOPE = "io.github.cdiasync";
  private static final String CALLS = "{call}";
  private static final List<Double> SECONDS =
      List.of(
          0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0, 300.0);

  /** Never throws, since a decorator that cannot be created would fail every call. */
  static Supplier<Instruments> source(BeanManager beanManager, FoundBeans beans) {
    Instruments found;
    try {
      Optional<OpenTelemetry> bean = beans.reference(beanManager, OpenTelemetry.class);
      if (bean.isEmpty()) {
        return new Global();
      }
      found = of(bean.get());
    } catch (RuntimeException | LinkageError broken) {
      System.getLogger("io.github.cdiasync.opentelemetry")
          .log(
              Level.WARNING,
              "The OpenTelemetry bean cannot be used, so asynchronous calls have no spans or metrics",
              broken);
      found = of(OpenTelemetry.noop());
    }
    Instruments fixed = found;
    return () -> fixed;
  }

  static Instruments of(OpenTelemetry telemetry) {
    Meter meter = telemetry.getMeter(SCOPE);
    return new Instruments(
        telemetry.getTracer(SCOPE),
        counter(meter, "submitted", "Calls made, refused ones included."),
        level(meter, "waiting", "Calls that wait to start."),
        level(meter, "running", "Calls that have started and have no outcome yet."),
        counter(meter, "ended", "Calls that have their outcome."),
        counter(meter, "retries", "Attempts that failed and were followed by a retry."),
        counter(meter, "merged", "Calls that ended with the outcome of another call."),
        counter(meter, "skipped", "Scheduled runs that were left out."),
        duration(
            meter, "wait", "The time from a call to its start, or its end if it never started."),
        duration(meter, "run", "The time from a call's start to its outcome."));
  }

  private static LongCounter counter(Meter meter, String name, String description) {
    return meter
        .counterBuilder("cdi_async.call." + name)
        .setUnit(CALLS)
        .setDescription(description)
        .build();
  }

  private static LongUpDownCounter level(Meter meter, String name, String description) {
    return meter
        .upDownCounterBuilder("cdi_async.call." + name)
        .setUnit(CALLS)
        .setDescription(description)
        .build();
  }

  private static DoubleHistogram duration(Meter meter, String name, String description) {
    DoubleHistogramBuilder builder =
        meter
            .histogramBuilder("cdi_async.call." + name + ".duration")
            .setUnit("s")
            .setDescription(description);
    try {
      return builder.setExplicitBucketBoundariesAdvice(SECONDS).build();
    } catch (NoSuchMethodError olderApi) {
      return builder.build(); // Payara 6 has such a one.
    }
  }

  /** Follows the global instance, which a program may set after its container has started. */
  static final class Global implements Supplier<Instruments> {
    private volatile @Nullable Known known;

    /** Only {@code get()} starts an SDK that was told to configure itself. */
    private volatile boolean needsGet =
        Boolean.parseBoolean(
            System.getProperty(
                "otel.java.global-autoconfigure.enabled",
                System.getenv("OTEL_JAVA_GLOBAL_AUTOCONFIGURE_ENABLED")));

    @Override
    public Instruments get() {
      OpenTelemetry now = current();
      Known last = known;
      if (last == null || last.telemetry != now) {
        last = new Known(now, of(now));
        known = last;
      }
      return last.instruments;
    }

    /** Avoids {@code get()} where it can: after that, the program could never set an instance. */
    private OpenTelemetry current() {
      if (!needsGet) {
        try {
          return GlobalOpenTelemetry.getOrNoop();
        } catch (NoSuchMethodError olderApi) {
          needsGet = true;
        }
      }
      return GlobalOpenTelemetry.get();
    }

    private record Known(OpenTelemetry telemetry, Instruments instruments) {}
  }
}
