package io.github.cdiasync.it.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.monitoring.Traced.Finished;
import io.github.cdiasync.it.monitoring.Traced.Mailer;
import io.github.cdiasync.it.monitoring.Traced.Program;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@OnServer
class TracingIT {
  private static final String CONFIG =
      """
      otel.sdk.disabled=false
      otel.traces.exporter=memory
      otel.metrics.exporter=none
      otel.logs.exporter=none
      otel.bsp.schedule.delay=10
      """;

  /** Only for this test, since Telemetry adds to every deployment. No span leaves the server. */
  @BeforeEach
  void turnTelemetryOn(Server server) throws Exception {
    if (Platform.current() == Platform.WILDFLY) {
      server.admin(
          """
          /extension=org.wildfly.extension.opentelemetry:add
          /extension=org.wildfly.extension.microprofile.telemetry:add
          /subsystem=opentelemetry:add(endpoint="http://127.0.0.1:${jboss.http.port}")
          /subsystem=microprofile-telemetry:add
          """);
      server.stop();
    }
  }

  @AfterEach
  void turnTelemetryOff(Server server) throws Exception {
    if (Platform.current() == Platform.WILDFLY) {
      server.admin(
          """
          /subsystem=microprofile-telemetry:remove
          /subsystem=opentelemetry:remove
          /extension=org.wildfly.extension.microprofile.telemetry:remove
          /extension=org.wildfly.extension.opentelemetry:remove
          """);
      server.stop();
    }
  }

  @Test
  void aRequestAndItsCallsAreOneTraceThoughTheRequestEndsFirst(Server server) throws Exception {
    boolean standalone = Platform.current() == Platform.WELD_SE;
    Archive war =
        Archive.war("traced")
            .classes(Traced.class, TracingIT.class)
            .libraries("cdi-async-opentelemetry")
            .resource("META-INF/microprofile-config.properties", CONFIG)
            .resource(
                "META-INF/services/io.opentelemetry.sdk.autoconfigure.spi.traces.ConfigurableSpanExporterProvider",
                Traced.Memory.class.getName());
    App app = server.deploy(standalone ? war.libraries("opentelemetry-*") : war);

    List<String> traces = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      String trace =
          standalone ? app.call(Program.class, Program::place) : app.get("/api/orders").body();
      assertThat(trace).matches("[0-9a-f]{32}").isNotEqualTo("0".repeat(32));
      Await.until("the request's span", () -> !spansOf(app, trace).isEmpty());
      traces.add(trace);
    }
    app.run(Mailer.class, mailer -> mailer.letGo(4));

    for (String trace : traces) {
      Await.until(
          "the calls' spans",
          () ->
              spansOf(app, trace).stream().filter(s -> s.name().startsWith("Mailer.")).count()
                  >= 2);
      List<Finished> spans = spansOf(app, trace);
      assertThat(spans.stream().map(span -> path(span, spans)))
          .containsExactlyInAnyOrder(
              "request",
              "request > Mailer.send",
              "request > Mailer.send > smtp",
              "request > Mailer.audit",
              "request > Mailer.audit > insert");
    }
  }

  private static List<Finished> spansOf(App app, String trace) throws Exception {
    List<Finished> all = app.call(Mailer.class, Mailer::finished);
    return all.stream().filter(span -> span.trace().equals(trace)).toList();
  }

  private static String path(Finished span, List<Finished> trace) {
    String name = span.kind().equals("SERVER") ? "request" : span.name();
    return trace.stream()
        .filter(other -> other.id().equals(span.parent()))
        .findFirst()
        .map(parent -> path(parent, trace) + " > " + name)
        .orElse(name);
  }
}
