package io.github.cdiasync.durable.internal.delivery;

import io.github.cdiasync.durable.internal.format.Envelope;
import io.github.cdiasync.extension.internal.context.Mdc;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** The context that goes into a message. Each API is touched only if it is present. */
public final class TravellingContext {
  private final boolean hasMdc = OptionalApi.SLF4J.isPresent() && Mdc.source().get() instanceof Mdc;
  private final boolean hasTraces =
      OptionalApi.isPresent(
              "io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator", getClass())
          && OptionalApi.isPresent("io.opentelemetry.context.Context", getClass());

  Map<String, String> mdc() {
    return hasMdc ? Logging.capture() : Map.of();
  }

  Map<String, String> trace() {
    return hasTraces ? Tracing.capture() : Map.of();
  }

  /** Runs the task in the caller's context. The engine then copies that context to the worker. */
  void run(Envelope call, Runnable task) {
    Runnable traced =
        hasTraces && !call.trace().isEmpty() ? Tracing.wrap(call.trace(), task) : task;
    if (hasMdc) {
      Logging.run(call.mdc(), traced);
    } else {
      traced.run();
    }
  }

  private static final class Logging {
    static Map<String, String> capture() {
      Map<String, String> fields = MDC.getCopyOfContextMap();
      if (fields == null) {
        return Map.of();
      }
      Map<String, String> copy = new HashMap<>(fields);
      copy.entrySet().removeIf(field -> field.getKey() == null || field.getValue() == null);
      return copy;
    }

    /** Restores nothing afterwards, since the store's threads have no MDC of their own. */
    static void run(Map<String, String> fields, Runnable task) {
      MDC.setContextMap(fields);
      try {
        task.run();
      } finally {
        MDC.clear();
      }
    }
  }

  /** Always W3C's headers, so that the format does not depend on a node's propagators. */
  private static final class Tracing implements TextMapGetter<Map<String, String>> {
    static Map<String, String> capture() {
      Map<String, String> headers = new HashMap<>();
      W3CTraceContextPropagator.getInstance()
          .inject(Context.current(), headers, (carrier, name, value) -> headers.put(name, value));
      return headers;
    }

    static Runnable wrap(Map<String, String> headers, Runnable task) {
      return W3CTraceContextPropagator.getInstance()
          .extract(Context.root(), headers, new Tracing())
          .wrap(task);
    }

    @Override
    @SuppressWarnings("deprecation") // The versions that servers have demand it.
    public Iterable<String> keys(Map<String, String> headers) {
      return headers.keySet();
    }

    @Override
    public @Nullable String get(@Nullable Map<String, String> headers, String name) {
      return headers == null ? null : headers.get(name);
    }
  }
}
