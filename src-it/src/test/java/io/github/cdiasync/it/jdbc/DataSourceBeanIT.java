package io.github.cdiasync.it.jdbc;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcConnectionPool;
import org.junit.jupiter.api.Test;

/** Durable calls where the application brings its own database. */
@InContainer(archive = DataSourceBeanIT.War.class)
@Needs(no = SERVER)
@SkipOn(value = QUARKUS, because = "it has its own data source, which its extension's tests use")
class DataSourceBeanIT {
  static class War implements Supplier<Archive> {
    @Override
    public Archive get() {
      return Archive.war("jdbc-bean")
          .classes(DataSourceBeanIT.class)
          .libraries("cdi-async-durable", "cdi-async-jdbc", "h2", "yasson", "parsson");
    }
  }

  public record Order(String item) {}

  @ApplicationScoped
  static class Jobs {
    private final BlockingQueue<String> attempts = new LinkedBlockingQueue<>();

    @Inject CurrentCall current;

    @Produces
    @ApplicationScoped
    static DataSource database() {
      return JdbcConnectionPool.create("jdbc:h2:mem:calls", "", "");
    }

    @Async.Durable
    @Async.Retry(delay = "0s")
    public void ship(Order order) throws IOException {
      attempts.add(order.item() + " " + current.attempt());
      if (current.attempt() == 1) {
        throw new IOException("not yet");
      }
    }

    String nextAttempt() throws InterruptedException {
      return attempts.poll(1, MINUTES);
    }
  }

  @Inject Jobs jobs;

  @Test
  void callIsStoredAndRetried() throws Exception {
    jobs.ship(new Order("tea"));

    assertThat(jobs.nextAttempt()).isEqualTo("tea 1");
    assertThat(jobs.nextAttempt()).isEqualTo("tea 2");
  }
}
