package io.github.cdiasync.it.sessions.specialized;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.EJB;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Test;

@InContainer
@Needs(EJB)
class SpecializedIT {
  @Inject Original injected;

  @Test
  void specialisingBeanIsAsynchronous() throws Exception {
    assertThat(result(injected.runsBeside(Thread.currentThread()))).isTrue();
  }

  @Test
  void originalDrawsAWarningAndHasNoSchedule(App app) throws Exception {
    app.awaitLog("Special.sweep() on executor");

    assertThat(app.log())
        .containsPattern("CDIASYNC-217.*Original.runsBeside.*@Specializes")
        .doesNotContainPattern("CDIASYNC-217.*Special\\.")
        .doesNotContain("Original.sweep() on executor");
  }
}
