package io.github.cdiasync.it.sessions.narrowed;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.EJB;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Platform;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Test;

/** A method that narrows the return type of its view. */
@InContainer
@Needs(EJB)
class NarrowedIT {
  @Inject Counter counter;

  @Test
  void eachCallRunsOnce() throws Exception {
    assertThat(result(counter.next())).isEqualTo(1);
    assertThat(result(counter.next())).isEqualTo(2);
  }

  @Test
  void serverThatGivesItTheWriteLockDrawsAWarning(App app) throws Exception {
    String warning = "narrows the return type";
    if (Platform.current().isLikeGlassFish()) {
      app.awaitLog(warning);
    } else {
      assertThat(app.log()).doesNotContain(warning);
    }
  }
}
