package io.github.cdiasync.it.helidon;

import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Assembly;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Helidon keeps the security context and the span of a request in a {@code Context}. */
@InContainer
@EnabledIfSystemProperty(
    named = "server.platform",
    matches = "helidon",
    disabledReason = "it is not Helidon")
class HelidonContextIT implements Assembly {
  @ApplicationScoped
  static class Calls {
    @Async("single")
    public CompletableFuture<Optional<?>> context() throws ReflectiveOperationException {
      return completedFuture(current());
    }
  }

  @Path("/same")
  @ApplicationScoped
  public static class Resource {
    @Inject Calls calls;

    @GET
    public String same() throws Exception {
      return String.valueOf(result(calls.context()).orElseThrow() == current().orElseThrow());
    }
  }

  @Override
  public void complete(Archive war) {
    war.setting("executor.single.max-threads", "1");
  }

  @Test
  void callHasTheContextOfItsRequestAndLeavesNoneBehind(App app) throws Exception {
    assertThat(app.get("/same").body()).isEqualTo("true");
    assertThat(app.get("/same").body()).isEqualTo("true");

    app.run(Calls.class, calls -> assertThat(result(calls.context())).isEmpty());
  }

  // By reflection, since Helidon's classes need a newer Java than the suite.
  private static Optional<?> current() throws ReflectiveOperationException {
    return (Optional<?>)
        Class.forName("io.helidon.common.context.Contexts").getMethod("context").invoke(null);
  }
}
