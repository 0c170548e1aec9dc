package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.opentelemetry.AsyncOpenTelemetryExtension;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.json.bind.annotation.JsonbSubtype;
import jakarta.json.bind.annotation.JsonbTypeInfo;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.MDC;

/** The message, and the context in it. The samples are what nodes in the field have written. */
public class FormatTest {
  private static final String TEXT = "Zoë \"Z\"\n☃";
  private static final long BEYOND_A_DOUBLE = 9007199254740993L;
  private static final BigInteger HUGE = BigInteger.TEN.pow(20);
  private static final Instant NOON = Instant.parse("2026-03-01T12:30:00Z");
  private static final LocalDate DAY = LocalDate.of(2026, 3, 1);
  private static final ZonedDateTime PARIS = NOON.atZone(ZoneId.of("Europe/Paris"));
  private static final Duration WHILE = Duration.ofSeconds(90);
  private static final Map<Long, Speed> BY_NUMBER = Map.of(7L, Speed.EXPRESS);
  private static final Map<Speed, Set<UUID>> BY_SPEED =
      Map.of(Speed.EXPRESS, Set.of(UUID.fromString("0b0e7c52-6f0a-4d43-9d5c-2f1f6c1f8a00")));
  private static final Order ORDER =
      new Order(42, List.of(new Line("tea", new BigDecimal("3.50"))), null, Map.of("gift", "yes"));

  @RegisterExtension
  final Cluster cluster =
      new Cluster().set("jms.consumers", 1).with(AsyncOpenTelemetryExtension::new);

  final Probe probe = cluster.probe;

  public enum Speed {
    EXPRESS
  }

  public record Line(String item, BigDecimal price) {}

  public record Order(long id, List<Line> lines, String note, Map<String, String> tags) {}

  @JsonbTypeInfo(@JsonbSubtype(alias = "card", type = Card.class))
  public interface Payment {}

  public record Card(String number) implements Payment {}

  @ApplicationScoped
  static class Samples {
    @Inject Probe probe;
    @Inject DurableCall call;

    @Produces
    @ApplicationScoped
    static OpenTelemetry telemetry() {
      var spans = SimpleSpanProcessor.create(InMemorySpanExporter.create());
      return OpenTelemetrySdk.builder()
          .setTracerProvider(SdkTracerProvider.builder().addSpanProcessor(spans).build())
          .build();
    }

    @Async
    @Durable(name = "samples.none")
    void none() {
      probe.saw(call.id());
    }

    @Async
    @Durable(name = "samples.values")
    void values(String text, long number, boolean flag, Integer nothing, Speed speed, Instant at) {
      probe.saw(Arrays.asList(text, number, flag, nothing, speed, at));
    }

    @Async
    @Durable(name = "samples.order")
    void order(Order order) {
      probe.saw(order);
    }

    @Async
    @Durable(name = "samples.containers")
    void containers(
        byte[] bytes,
        Map<Long, Speed> byNumber,
        Map<Speed, Set<UUID>> bySpeed,
        Optional<String> present,
        Optional<String> absent,
        Payment payment) {
      probe.saw(List.of(Arrays.toString(bytes), byNumber, bySpeed, present, absent, payment));
    }

    @Async
    @Durable(name = "samples.times")
    void times(LocalDate day, ZonedDateTime zoned, Duration duration, Date old) {
      probe.saw(List.of(day, zoned, duration, old));
    }

    @Async
    @Durable(name = "samples.more")
    void more(
        byte[] bytes,
        double real,
        char letter,
        BigInteger huge,
        LocalDateTime local,
        OffsetDateTime offset) {
      probe.saw(List.of(Arrays.toString(bytes), real, letter, huge, local, offset));
    }

    @Async
    @Durable(name = "samples.context", maxAttempts = 1)
    void context() {
      var parent = ((ReadableSpan) Span.current()).getParentSpanContext();
      probe.saw(Arrays.asList(MDC.get("request"), parent.getTraceId(), parent.getSpanId()));
      throw new IllegalStateException("for the observer");
    }

    void on(@Observes AsyncFailure failure) {
      probe.saw(Arrays.asList(MDC.get("request"), Span.current().getSpanContext().getTraceId()));
    }
  }

  private static String sample(String name) throws IOException {
    return Files.readString(Path.of("src/test/resources/format-1", name + ".json")).strip();
  }

  private static String withoutId(String message) {
    return message.replaceFirst("\"id\":\"[0-9a-f-]{36}\"", "");
  }

  @Test
  void runsTheSamples() throws Exception {
    cluster.start(Samples.class);

    for (String name :
        List.of("no-arguments", "values", "record", "containers", "times", "more", "context")) {
      cluster.send(sample(name));
    }

    assertThat(probe.next(7))
        .containsExactly(
            "0b0e7c52-6f0a-4d43-9d5c-2f1f6c1f8a01",
            Arrays.asList(TEXT, BEYOND_A_DOUBLE, true, null, Speed.EXPRESS, NOON),
            ORDER,
            List.of(
                "[1, -1]",
                BY_NUMBER,
                BY_SPEED,
                Optional.of("here"),
                Optional.empty(),
                new Card("4")),
            List.of(DAY, PARIS, WHILE, Date.from(NOON)),
            List.of("[-5, -1]", 0.1, 'x', HUGE, PARIS.toLocalDateTime(), PARIS.toOffsetDateTime()),
            List.of("r-17", "4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7"));
    cluster.awaitLog("A failure observer led to it");
  }

  @Test
  void writesWhatTheSamplesHold() throws Exception {
    Samples samples = cluster.sender(Samples.class);

    samples.none();
    samples.values(TEXT, BEYOND_A_DOUBLE, true, null, Speed.EXPRESS, NOON);
    samples.order(ORDER);
    samples.containers(
        new byte[] {1, -1},
        BY_NUMBER,
        BY_SPEED,
        Optional.of("here"),
        Optional.empty(),
        new Card("4"));
    samples.times(DAY, PARIS, WHILE, Date.from(NOON));
    samples.more(
        new byte[] {-5, -1}, 0.1, 'x', HUGE, PARIS.toLocalDateTime(), PARIS.toOffsetDateTime());

    for (String name : List.of("no-arguments", "values", "record", "containers", "times", "more")) {
      assertThat(withoutId(cluster.take(cluster.queue).getBody(String.class)))
          .isEqualTo(withoutId(sample(name)));
    }
  }

  @Test
  void manualShowsASample() throws Exception {
    assertThat(Files.readString(Path.of("../../docs/durable-format.md")).replaceAll("\\s", ""))
        .contains(sample("record"));
  }

  @Test
  void traceAndMdcReachTheBodyAndTheObserverAndNoLaterCall() {
    Samples samples = cluster.run(Samples.class);
    Span callers = Samples.telemetry().getTracer("test").spanBuilder("caller").startSpan();
    String trace = callers.getSpanContext().getTraceId();

    MDC.put("request", "r-1");
    try {
      Context.current().with(callers).wrap(samples::context).run();
    } finally {
      MDC.clear();
    }
    samples.context();

    assertThat(probe.next(3))
        .containsExactly(
            List.of("r-1", trace, callers.getSpanContext().getSpanId()),
            List.of("r-1", trace),
            Arrays.asList(null, "0".repeat(32), "0".repeat(16)));
  }
}
