package io.github.cdiasync.it.example;

import static io.github.cdiasync.it.harness.Feature.REST;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The WAR of examples/webapp, as its build made it. */
@OnServer
@Needs({SERVER, REST})
class WebappIT {
  private App orders;

  @Test
  void ordersAreMailedAfterTheirCommitAndFailuresAreSeen(Server server) throws Exception {
    orders = server.deploy(Path.of(System.getProperty("example.war")));

    assertThat(order("greedy@example.com", 11).statusCode()).isEqualTo(409);
    assertThat(order("no address", 1).statusCode()).isEqualTo(400);
    assertThat(finalState(order("ada@example.com", 2))).contains("\"mail\":\"SENT\"");
    assertThat(finalState(order("ada@nowhere.invalid", 1))).contains("\"mail\":\"FAILED\"");

    assertThat(orders.log())
        .containsPattern("Mail to ada@example.com, from thread .*mail")
        .contains("nowhere.invalid does not exist")
        .doesNotContain("greedy@example.com");
  }

  private HttpResponse<String> order(String email, int quantity) throws Exception {
    return orders.post(
        "/api/orders",
        "application/json",
        "{\"email\":\"%s\",\"quantity\":%d}".formatted(email, quantity));
  }

  private String finalState(HttpResponse<String> created) throws Exception {
    assertThat(created.statusCode()).as(created.body()).isEqualTo(201);
    String location = created.headers().firstValue("Location").orElseThrow();
    String path = location.substring(location.indexOf("/api/"));
    Await.until("the mail to be dealt with", () -> !orders.get(path).body().contains("PENDING"));
    return orders.get(path).body();
  }
}
