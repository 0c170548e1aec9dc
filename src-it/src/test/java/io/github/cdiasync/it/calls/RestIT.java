package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Feature.REST;
import static io.github.cdiasync.it.harness.Platform.HELIDON;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Platform;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Application;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@InContainer
@Needs(REST)
class RestIT {
  @ApplicationPath("/rest")
  public static class Api extends Application {}

  @Path("/")
  @ApplicationScoped
  public static class Endpoint {
    @GET
    @Path("suspended")
    @Async("mail")
    public void suspended(@Suspended AsyncResponse response) {
      response.resume(Threads.current());
    }

    @GET
    @Path("stage")
    @Async("mail")
    public CompletionStage<String> stage() {
      return Threads.currentAsFuture();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/suspended", "/stage"})
  void resourceAnswersFromAWorker(String path, App app) throws Exception {
    // Helidon ignores an Application that is no bean.
    HttpResponse<String> response = app.get((Platform.current() == HELIDON ? "" : "/rest") + path);

    assertThat(response.statusCode()).isEqualTo(200);
    assertThat(response.body()).startsWith(Threads.of("mail"));
  }
}
