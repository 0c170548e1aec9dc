package io.github.cdiasync.it.jdbc;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.kagkarlsson.scheduler.Scheduler;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Platform;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

@InContainer(archive = DefaultDataSourceIT.War.class)
@Needs(SERVER)
class DefaultDataSourceIT extends StoreCases {
  static class War implements Supplier<Archive> {
    @Override
    public Archive get() {
      Archive war =
          war("jdbc-default", Tables.DEFAULT, DefaultDataSourceIT.class).libraries("db-scheduler");
      return Platform.current().isLikeGlassFish() ? war.libraries("slf4j-api", "slf4j-jdk14") : war;
    }
  }

  @Test
  void applicationKeepsItsOwnDbScheduler() {
    assertThat(Scheduler.class.getProtectionDomain().getCodeSource().getLocation().toString())
        .contains("db-scheduler-16.7.1");
  }
}
