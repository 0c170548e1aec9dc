package io.github.cdiasync.opentelemetry;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.internal.call.Ending;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.context.Context;
import jakarta.annotation.Priority;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Follows each call. The listener owns the span, since only it hears of every ending; the decorator
 * makes that span current on the worker.
 */
@Priority(0) // Outside the application's decorators, which then see the span.
final class CallTelemetry implements AsyncCallListener, AsyncTaskDecorator {
  private final Supplier<Instruments> instruments;
  private final Map<AsyncCall, TracedCall> open = new ConcurrentHashMap<>();

  CallTelemetry(Supplier<Instruments> instruments) {
    this.instruments = instruments;
  }

  /** For Quarkus, which runs no portable extension and makes this class a bean. */
  @Inject
  CallTelemetry(Instance<OpenTelemetry> bean) {
    if (bean.isUnsatisfied()) {
      this.instruments = new Instruments.Global();
    } else {
      Instruments fixed = Instruments.of(bean.get());
      this.instruments = () -> fixed;
    }
  }

  @Override
  public Runnable decorate(AsyncCall call, Runnable task) {
    Context callers = Context.current();
    return () -> {
      TracedCall traced = open.get(call);
      (traced == null ? callers : traced.context()).wrap(task).run();
    };
  }

  @Override
  public void submitted(AsyncCall call) {
    TracedCall traced = new TracedCall(call, instruments.get());
    open.put(call, traced);
    traced.submitted();
  }

  @Override
  public void started(AsyncCall call) {
    TracedCall traced = open.get(call);
    if (traced != null) {
      traced.started();
    }
  }

  @Override
  public void retrying(AsyncCall call, int attempt, Throwable failure, Duration delay) {
    TracedCall traced = open.get(call);
    if (traced != null) {
      traced.retrying(attempt, failure);
    }
  }

  @Override
  public void skipped(AsyncCall run) {
    instruments.get().skipped().add(1, TracedCall.attributesOf(run));
  }

  @Override
  public void ended(AsyncCall call, Ending ending) {
    TracedCall traced = open.remove(call);
    if (traced != null) {
      traced.ended(ending);
    }
  }
}
