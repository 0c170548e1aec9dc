package io.github.cdiasync.it.monitoring;

import static io.github.cdiasync.it.harness.Feature.REST;
import static io.github.cdiasync.it.harness.Feature.TELEMETRY;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Needs;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.autoconfigure.spi.ConfigProperties;
import io.opentelemetry.sdk.autoconfigure.spi.traces.ConfigurableSpanExporterProvider;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;

/** An application whose spans stay in memory. */
public final class Traced {
  private static final Queue<Finished> FINISHED = new ConcurrentLinkedQueue<>();

  private Traced() {}

  public record Finished(String name, String kind, String trace, String id, String parent)
      implements Serializable {}

  @ApplicationScoped
  public static class Mailer {
    private final Semaphore go = new Semaphore(0);

    @Inject OpenTelemetry telemetry;

    /** With a limit, a second call reaches its executor after its request has ended. */
    @Async(maxConcurrency = 1)
    public void send() throws InterruptedException {
      go.acquire();
      telemetry.getTracer("mailer").spanBuilder("smtp").startSpan().end();
    }

    /** The executor carries this call's context itself. */
    @Async
    public void audit() throws InterruptedException {
      go.acquire();
      telemetry.getTracer("mailer").spanBuilder("insert").startSpan().end();
    }

    public void letGo(int calls) {
      go.release(calls);
    }

    public List<Finished> finished() {
      return List.copyOf(FINISHED);
    }
  }

  @Needs({REST, TELEMETRY})
  @ApplicationPath("api")
  public static class Api extends Application {}

  @Needs({REST, TELEMETRY})
  @Path("orders")
  @RequestScoped
  public static class Orders {
    @Inject Mailer mailer;

    @GET
    public String place() throws InterruptedException {
      mailer.send();
      mailer.audit();
      return Span.current().getSpanContext().getTraceId();
    }
  }

  /** What a standalone program does in the place of a server. */
  @Needs(no = TELEMETRY)
  @ApplicationScoped
  public static class Program {
    private final OpenTelemetry telemetry =
        OpenTelemetrySdk.builder()
            .setTracerProvider(
                SdkTracerProvider.builder()
                    .addSpanProcessor(SimpleSpanProcessor.create(new Memory()))
                    .build())
            .build();

    @Inject Mailer mailer;

    @Produces
    OpenTelemetry telemetry() {
      return telemetry;
    }

    public String place() throws Exception {
      Span request =
          telemetry
              .getTracer("program")
              .spanBuilder("request")
              .setSpanKind(SpanKind.SERVER)
              .startSpan();
      Callable<String> work =
          () -> {
            mailer.send();
            mailer.audit();
            return request.getSpanContext().getTraceId();
          };
      try {
        return Context.current().with(request).wrap(work).call();
      } finally {
        request.end();
      }
    }
  }

  public static class Memory implements ConfigurableSpanExporterProvider, SpanExporter {
    @Override
    public String getName() {
      return "memory";
    }

    @Override
    public SpanExporter createExporter(ConfigProperties config) {
      return this;
    }

    @Override
    public CompletableResultCode export(Collection<SpanData> spans) {
      spans.forEach(
          s ->
              FINISHED.add(
                  new Finished(
                      s.getName(),
                      s.getKind().name(),
                      s.getTraceId(),
                      s.getSpanId(),
                      s.getParentSpanId())));
      return flush();
    }

    @Override
    public CompletableResultCode flush() {
      return CompletableResultCode.ofSuccess();
    }

    @Override
    public CompletableResultCode shutdown() {
      return flush();
    }
  }
}
