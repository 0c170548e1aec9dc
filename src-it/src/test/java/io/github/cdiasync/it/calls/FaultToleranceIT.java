package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.FAULT_TOLERANCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.faulttolerance.Asynchronous;
import org.junit.jupiter.api.Test;

@InContainer
@Needs(FAULT_TOLERANCE)
class FaultToleranceIT {
  @ApplicationScoped
  public static class Tolerant {
    @Asynchronous
    public CompletionStage<String> where() {
      return Threads.currentAsFuture();
    }
  }

  @Inject Tolerant tolerant;
  @Inject Witness witness;

  @Test
  void itsOwnAnnotationIsLeftToTheServer() throws Exception {
    assertThat(result(tolerant.where().toCompletableFuture())).isNotEqualTo(Threads.current());
    assertThat(witness.hops(Tolerant.class, "where")).isZero();
  }

  @Test
  void itsOwnAnnotationDrawsNoWarning(App app) throws Exception {
    assertThat(app.log()).doesNotContain("CDIASYNC-217 " + Tolerant.class.getName());
  }
}
