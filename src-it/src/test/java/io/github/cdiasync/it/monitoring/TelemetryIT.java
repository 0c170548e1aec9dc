package io.github.cdiasync.it.monitoring;

import static io.github.cdiasync.it.harness.Feature.TELEMETRY;
import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_6;
import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_7;
import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import io.github.cdiasync.it.monitoring.Traced.Finished;
import io.github.cdiasync.it.monitoring.Traced.Mailer;
import io.github.cdiasync.it.monitoring.Traced.Program;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

@OnServer
class TelemetryIT {
  private static final String CONFIG =
      """
      otel.sdk.disabled=false
      otel.traces.exporter=memory
      otel.metrics.exporter=none
      otel.logs.exporter=none
      otel.bsp.schedule.delay=10
      """;

  /** Only for this class, since Telemetry adds to every deployment. No span leaves the server. */
  @BeforeAll
  static void turnTelemetryOn(Server server) throws Exception {
    if (Platform.current() == Platform.WILDFLY) {
      server.admin(
          """
          /extension=org.wildfly.extension.opentelemetry:add
          /extension=org.wildfly.extension.microprofile.telemetry:add
          /subsystem=opentelemetry:add(endpoint="http://127.0.0.1:${jboss.http.port}")
          /subsystem=microprofile-telemetry:add
          /extension=org.wildfly.extension.micrometer:add
          /subsystem=micrometer:add
          /subsystem=micrometer/registry=prometheus:add(context=/prometheus, security-enabled=false)
          """);
      server.stop();
    }
  }

  @AfterAll
  static void turnTelemetryOff(Server server) throws Exception {
    if (Platform.current() == Platform.WILDFLY) {
      server.admin(
          """
          /subsystem=micrometer:remove
          /extension=org.wildfly.extension.micrometer:remove
          /subsystem=microprofile-telemetry:remove
          /subsystem=opentelemetry:remove
          /extension=org.wildfly.extension.microprofile.telemetry:remove
          /extension=org.wildfly.extension.opentelemetry:remove
          """);
      server.stop();
    }
  }

  private static Archive war(String name) {
    return Archive.war(name)
        .classes(Traced.class, TelemetryIT.class)
        .libraries("cdi-async-opentelemetry")
        .resource("META-INF/microprofile-config.properties", CONFIG)
        .resource(
            "META-INF/services/io.opentelemetry.sdk.autoconfigure.spi.traces.ConfigurableSpanExporterProvider",
            Traced.Memory.class.getName());
  }

  @Test
  void aRequestAndItsCallsAreOneTraceThoughTheRequestEndsFirst(Server server) throws Exception {
    boolean standalone = !Platform.current().has(TELEMETRY);
    Archive war = war("traced");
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
      // Payara 7 adds spans for its executors. A path would still show one that became a parent.
      assertThat(spans)
          .filteredOn(span -> !span.name().startsWith("concurrent/"))
          .extracting(span -> path(span, spans))
          .containsExactlyInAnyOrder(
              "request",
              "request > Mailer.send",
              "request > Mailer.send > smtp",
              "request > Mailer.audit",
              "request > Mailer.audit > insert");
    }
  }

  @Test
  @Needs(TELEMETRY)
  @SkipOn(
      value = {PAYARA_MICRO_6, PAYARA_MICRO_7, PAYARA_SERVER},
      because = "it has no Micrometer of its own")
  void theServersOwnRegistryGetsTheMeters(Server server) throws Exception {
    App app =
        server.deploy(
            war("metered")
                .classes(FiguresIT.class)
                .setting("call-sites", "true")
                .libraries("cdi-async-micrometer"));
    app.run(FiguresIT.Office.class, FiguresIT.Office::work);

    String port = app.call(Mailer.class, any -> System.getProperty("jboss.management.http.port"));
    HttpRequest scrape =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/prometheus")).build();
    assertThat(HttpClient.newHttpClient().send(scrape, BodyHandlers.ofString()).body())
        .containsPattern("(?m)^cdi_async_calls_ended_total.*\"print\",outcome=\"failed\".* 2.0$");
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
