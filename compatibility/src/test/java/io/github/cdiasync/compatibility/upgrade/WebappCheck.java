package io.github.cdiasync.compatibility.upgrade;

import static io.github.cdiasync.compatibility.upgrade.Jvms.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.compatibility.upgrade.Jvms.Jvm;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The web application of 1.0.0 on Payara Micro. {@code .ci/upgrade} prepares the files. */
class WebappCheck {
  @RegisterExtension final Jvms jvms = new Jvms();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private int port;

  @Test
  void answersAsItsReadmeSays() throws Exception {
    port = Jvms.freePort();
    String arguments =
        "-jar payara-micro.jar --nohazelcast --nocluster --disablephonehome --port "
            + port
            + " --prebootcommandfile old/examples/webapp/payara-loopback.asadmin"
            + " --postbootcommandfile old/server-config/payara/executors.asadmin"
            + " --deploy orders.war";
    Jvm payara = jvms.start("payara", arguments.split(" "));
    payara.awaitOutput(" ready in ");

    assertThat(order("bob@example.com", 11).statusCode()).isEqualTo(409);
    awaitMail(order("ada@example.com", 2), "SENT");
    awaitMail(order("ada@nowhere.invalid", 2), "FAILED");

    payara.awaitOutput("nowhere.invalid does not exist");
    assertThat(payara.output())
        .contains("Mail to ada@example.com, from thread concurrent/mail")
        .doesNotContain("Mail to bob", "CDIASYNC-");
  }

  private HttpResponse<String> order(String email, int quantity) throws Exception {
    String json = "{\"email\":\"%s\",\"quantity\":%d}".formatted(email, quantity);
    return send(
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/orders/api/orders"))
            .header("Content-Type", "application/json")
            .POST(BodyPublishers.ofString(json)));
  }

  private void awaitMail(HttpResponse<String> answer, String state) throws Exception {
    assertThat(answer.statusCode()).isEqualTo(201);
    assertThat(answer.body()).contains("PENDING");
    URI order = URI.create(answer.headers().firstValue("Location").orElseThrow());
    await(state, () -> send(HttpRequest.newBuilder(order)).body().contains(state));
  }

  private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return http.send(request.timeout(Duration.ofMinutes(1)).build(), BodyHandlers.ofString());
  }
}
