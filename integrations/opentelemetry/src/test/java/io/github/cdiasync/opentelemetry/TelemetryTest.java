package io.github.cdiasync.opentelemetry;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTestControl;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.metrics.data.HistogramPointData;
import io.opentelemetry.sdk.metrics.data.LongPointData;
import io.opentelemetry.sdk.metrics.data.MetricData;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jboss.weld.junit5.auto.AddBeanClasses;
import org.jboss.weld.junit5.auto.AddExtensions;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

@EnableAutoWeld
@AddExtensions(AsyncOpenTelemetryExtension.class)
@AddBeanClasses(Sdk.class)
@AsyncTest(
    settings = {"cdi-async.executor.mail.max-threads=1", "cdi-async.executor.mail.queue-size=2"})
class TelemetryTest {
  private static final AttributeKey<String> OUTCOME = AttributeKey.stringKey("cdi_async.outcome");

  @Inject Mailer mailer;
  @Inject Mailer.Digest digest;
  @Inject Sdk sdk;
  @Inject OpenTelemetry telemetry;
  @Inject AsyncTestControl calls;

  private MetricData metric(String name) {
    return sdk.metrics.collectAllMetrics().stream()
        .filter(metric -> metric.getName().equals("cdi_async.call." + name))
        .findFirst()
        .orElseThrow();
  }

  private long sum(String name) {
    return metric(name).getLongSumData().getPoints().stream()
        .mapToLong(LongPointData::getValue)
        .sum();
  }

  private void assertHistogram(String name, long count, Duration total) {
    Collection<HistogramPointData> points = metric(name).getHistogramData().getPoints();
    assertThat(metric(name).getUnit()).isEqualTo("s");
    assertThat(points).allSatisfy(point -> assertThat(point.getBoundaries()).startsWith(0.001));
    assertThat(points.stream().mapToLong(HistogramPointData::getCount).sum()).isEqualTo(count);
    assertThat(points.stream().mapToDouble(HistogramPointData::getSum).sum())
        .isCloseTo(total.toNanos() / 1e9, within(1e-8));
  }

  @Test
  void spansAndMetricsShowWhatTheStatisticsShow(AsyncMonitor monitor) {
    Mailer.endOneInEachWay(
        mailer,
        calls,
        () -> assertThat(List.of(sum("waiting"), sum("running"))).containsExactly(2L, 1L));

    assertThat(List.of(sum("submitted"), sum("waiting"), sum("running")))
        .containsExactly(5L, 0L, 0L);
    assertThat(metric("ended").getLongSumData().getPoints())
        .allMatch(point -> point.getValue() == 1)
        .extracting(point -> point.getAttributes().get(OUTCOME))
        .containsExactlyInAnyOrder("succeeded", "failed", "rejected", "timed_out", "cancelled");
    assertHistogram("wait.duration", 5, monitor.stats().total().waitingTime());
    assertHistogram("run.duration", 2, monitor.stats().total().runningTime());
    assertThat(sdk.spans.getFinishedSpanItems())
        .allMatch(span -> span.getName().equals("Mailer.send"))
        .extracting(
            span -> span.getAttributes().get(OUTCOME),
            span -> span.getStatus().getStatusCode(),
            span -> span.getAttributes().get(AttributeKey.stringKey("error.type")))
        .containsExactlyInAnyOrder(
            tuple("succeeded", StatusCode.UNSET, null),
            tuple("cancelled", StatusCode.UNSET, null),
            tuple("failed", StatusCode.ERROR, IllegalStateException.class.getName()),
            tuple("rejected", StatusCode.ERROR, RejectedExecutionException.class.getName()),
            tuple("timed_out", StatusCode.ERROR, TimeoutException.class.getName()));
    assertThat(sdk.spans.getFinishedSpanItems() + " " + sdk.metrics.collectAllMetrics())
        .doesNotContain("secret");
  }

  @Test
  @AsyncTest(mode = AsyncTest.Mode.MANUAL)
  void theSpanIsAChildOfOneThatEndedBeforeTheWorkerStarted() {
    Span request = telemetry.getTracer("test").spanBuilder("request").startSpan();
    Context callers =
        Context.current().with(request).with(Baggage.builder().put("tenant", "acme").build());
    CompletableFuture<String> seen =
        callers
            .wrapSupplier(
                () ->
                    mailer.send(
                        "ada",
                        () ->
                            completedFuture(
                                Span.current().getSpanContext().getSpanId()
                                    + Baggage.current().getEntryValue("tenant"))))
            .get();
    request.end();

    calls.runNext();

    assertThat(sdk.spans.getFinishedSpanItems()).hasSize(2);
    SpanData call = sdk.spans.getFinishedSpanItems().get(1);
    assertThat(call.getParentSpanContext()).isEqualTo(request.getSpanContext());
    assertThat(seen).isCompletedWithValue(call.getSpanId() + "acme");
    assertThat(Span.current().getSpanContext().isValid()).isFalse();
  }

  @Test
  @AsyncTest(mode = AsyncTest.Mode.INLINE)
  void theSpanEndsWithTheOutcomeNotWithTheMethodNorTheCallbacks(AsyncMonitor monitor) {
    CompletableFuture<String> reply = new CompletableFuture<>();
    CompletableFuture<String> result =
        mailer.send("ada", () -> reply).exceptionally(Throwable::getMessage);
    assertThat(sdk.spans.getFinishedSpanItems()).isEmpty();

    reply.completeExceptionally(new IllegalStateException("bounced"));

    assertThat(result).isCompletedWithValue("bounced");
    SpanData span = sdk.spans.getFinishedSpanItems().get(0);
    AsyncStats.Figures stats = monitor.stats().total();
    assertThat(span.getEvents())
        .extracting(EventData::getName)
        .containsExactly("cdi_async.started", "exception");
    assertThat(span.getEndEpochNanos() - span.getStartEpochNanos())
        .isEqualTo(stats.waitingTime().plus(stats.runningTime()).toNanos());
  }

  @Test
  @AsyncTest(mode = AsyncTest.Mode.MANUAL, settings = "digest=1h")
  void retriesMergesAndSkippedRunsShow() throws IOException {
    Mailer.Digest.retryMergeAndSkip(digest, calls);

    assertThat(Stream.of("retries", "merged", "skipped", "waiting").map(this::sum))
        .containsExactly(1L, 2L, 3L, 0L);
    assertThat(sdk.spans.getFinishedSpanItems())
        .map(span -> span.getAttributes().get(AttributeKey.booleanKey("cdi_async.merged")))
        .containsExactlyInAnyOrder(true, true, null);
    assertThat(sdk.spans.getFinishedSpanItems())
        .flatMap(span -> span.getEvents())
        .map(event -> event.getName())
        .containsExactly("cdi_async.started", "cdi_async.retry");
  }
}
