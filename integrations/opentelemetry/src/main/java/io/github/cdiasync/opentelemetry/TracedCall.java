package io.github.cdiasync.opentelemetry;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;

/** One call's span and measurements. It is made on the caller's thread. */
final class TracedCall {
  private static final AttributeKey<String> FUNCTION = AttributeKey.stringKey("code.function.name");
  private static final AttributeKey<String> EXECUTOR = AttributeKey.stringKey("cdi_async.executor");
  private static final AttributeKey<String> OUTCOME = AttributeKey.stringKey("cdi_async.outcome");
  private static final AttributeKey<Long> ATTEMPT = AttributeKey.longKey("cdi_async.attempt");
  private static final AttributeKey<Boolean> MERGED = AttributeKey.booleanKey("cdi_async.merged");
  private static final AttributeKey<String> ERROR_TYPE = AttributeKey.stringKey("error.type");

  private final Instant start = Instant.now();
  private final Instruments instruments;
  private final Attributes attributes;
  private final Span span;
  private final Context context;

  TracedCall(AsyncCall call, Instruments instruments) {
    String method = "." + call.method().getName();
    this.instruments = instruments;
    attributes = attributesOf(call);
    span =
        instruments
            .tracer()
            .spanBuilder(call.beanClass().getSimpleName() + method)
            .setAllAttributes(attributes)
            .setStartTimestamp(start)
            .startSpan();
    context = Context.current().with(span);
  }

  static Attributes attributesOf(AsyncCall call) {
    String function = call.beanClass().getName() + "." + call.method().getName();
    return Attributes.of(FUNCTION, function, EXECUTOR, call.executorName());
  }

  /** Apart from the constructor, so that the span has an owner even if an instrument throws. */
  void submitted() {
    instruments.submitted().add(1, attributes, context);
    instruments.waiting().add(1, attributes, context);
  }

  Context context() {
    return context;
  }

  void started() {
    span.addEvent("cdi_async.started");
    instruments.waiting().add(-1, attributes, context);
    instruments.running().add(1, attributes, context);
  }

  void retrying(int attempt, Throwable failure) {
    span.addEvent(
        "cdi_async.retry",
        Attributes.of(ATTEMPT, (long) attempt, ERROR_TYPE, failure.getClass().getName()));
    instruments.retries().add(1, attributes, context);
  }

  void ended(AsyncCallListener.Ending ending) {
    String outcome = ending.outcome().name().toLowerCase(Locale.ROOT);
    try {
      measure(ending, outcome);
    } finally {
      endSpan(ending, outcome);
    }
  }

  private void measure(AsyncCallListener.Ending ending, String outcome) {
    Attributes withOutcome = attributes.toBuilder().put(OUTCOME, outcome).build();
    (ending.started() ? instruments.running() : instruments.waiting()).add(-1, attributes, context);
    instruments.ended().add(1, withOutcome, context);
    if (ending.merged()) {
      span.setAttribute(MERGED, true);
      instruments.merged().add(1, attributes, context);
      return; // Its time is that of another call.
    }
    instruments.waitingTime().record(seconds(ending.waitingTime()), attributes, context);
    if (ending.started()) {
      instruments.runningTime().record(seconds(ending.runningTime()), withOutcome, context);
    }
  }

  private void endSpan(AsyncCallListener.Ending ending, String outcome) {
    // Not now, which is after the caller's callbacks and the failure observers.
    Instant end = start.plus(ending.waitingTime()).plus(ending.runningTime());
    try {
      span.setAttribute(OUTCOME, outcome);
      if (ending.outcome() != AsyncOutcome.CANCELLED
          && ending.outcome() != AsyncOutcome.ROLLED_BACK) {
        ending.failure().ifPresent(this::markFailed);
      }
    } finally {
      span.end(end);
    }
  }

  private void markFailed(Throwable failure) {
    span.setStatus(StatusCode.ERROR);
    span.setAttribute(ERROR_TYPE, failure.getClass().getName());
    span.recordException(failure);
  }

  private static double seconds(Duration time) {
    return time.toNanos() / 1e9;
  }
}
