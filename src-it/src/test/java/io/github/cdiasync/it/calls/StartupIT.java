package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.EJB;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.calls.Anywhere.Kind;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Calls made while the application starts. */
@InContainer
class StartupIT {
  @ApplicationScoped
  static class Starter {
    private final List<String> ran = new CopyOnWriteArrayList<>();
    private final List<Future<Boolean>> calls = new CopyOnWriteArrayList<>();

    @Inject Anywhere anywhere;

    @PostConstruct
    void created() {
      callEverywhere("PostConstruct");
    }

    void initialised(@Observes @Initialized(ApplicationScoped.class) Object event) {
      callEverywhere("Initialized");
    }

    void started(@Observes Startup event) {
      callEverywhere("Startup");
    }

    void callEverywhere(String origin) {
      Thread caller = Thread.currentThread();
      for (Kind executor : Kind.values()) {
        try {
          calls.add(
              executor.run(
                  anywhere,
                  () -> ran.add(origin + " on " + executor) && Thread.currentThread() != caller));
        } catch (Exception e) {
          calls.add(failedFuture(e));
        }
      }
    }

    List<String> ran() throws Exception {
      for (Future<Boolean> call : calls) {
        assertThat(result(call)).as("on another thread").isTrue();
      }
      return ran;
    }
  }

  @Inject Starter starter;

  @Test
  @SkipOn(value = QUARKUS, because = "its application scope starts before the settings are known")
  void eachRunsOnce() throws Exception {
    List<String> expected =
        Stream.of("PostConstruct", "Initialized", "Startup", "EJB")
            .filter(origin -> !origin.equals("EJB") || Platform.current().has(EJB))
            .flatMap(origin -> Stream.of(Kind.values()).map(executor -> origin + " on " + executor))
            .toList();

    assertThat(starter.ran()).containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void healthyStartLogsItsMethodsAndExecutors(App app) throws Exception {
    assertThat(app.log().lines())
        .filteredOn(line -> line.contains("asynchronous methods"))
        .singleElement()
        .asString()
        .contains("mail", "single");
  }
}
