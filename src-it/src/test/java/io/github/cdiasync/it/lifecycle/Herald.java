package io.github.cdiasync.it.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Journal;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;

/** A call that waits for the drain to begin, and then fires an event that an extension observes. */
@ApplicationScoped
class Herald {
  public record News() {}

  public static class Listener implements Extension {
    void hear(@Observes News news) {
      Journal.write("heard");
    }
  }

  @Inject Event<News> news;

  @Async
  CompletableFuture<String> announce() throws Exception {
    Await.until("the drain", Herald::isDraining);
    news.fire(new News());
    return CompletableFuture.completedFuture("announced");
  }

  /** No event marks the drain: it comes after every observer. */
  private static boolean isDraining() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getClassName().endsWith(".internal.runtime.Shutdown"));
  }

  static Archive addTo(Archive war) {
    return war.classes(Herald.class)
        .resource("META-INF/services/" + Extension.class.getName(), Listener.class.getName());
  }

  static void assertIsHeardWhileUndeploying(App app, App module) throws Exception {
    module.run(
        Herald.class,
        herald ->
            herald
                .announce()
                .whenComplete((value, failure) -> Journal.write(value + " " + failure)));

    app.undeploy();

    assertThat(Journal.lines()).containsExactly("heard", "announced null");
  }
}
