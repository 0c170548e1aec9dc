package io.github.cdiasync.it.config;

import static io.github.cdiasync.it.harness.Feature.CONFIG;
import static io.github.cdiasync.it.harness.Platform.HELIDON;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Assembly;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Platform;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Each platform's own MicroProfile Config. They differ in how they show profiles and blanks. */
@InContainer
class MicroProfileConfigIT {
  public static class Packaging implements Assembly {
    @Override
    public void complete(Archive war) {
      // Only Payara hides an empty value, so that the library's file applies.
      String hidden = Platform.current().isPayara() ? "spare" : "absent";
      // Only there did 1.0.0 overlook a profile's pools, and deploy in spite of a bad value.
      String queue = Platform.current().isPayara() ? "many" : "1";
      war.setting("executor.spare.max-threads", "1")
          .resource(
              "META-INF/microprofile-config.properties",
              """
              mp.config.profile=dev
              %dev.cdi-async.executor.profiled.max-threads=1
              %dev.cdi-async.executor.default.max-threads=1
              %dev.cdi-async.executor.idle.max-threads=1
              %dev.cdi-async.executor.profiled.queue-size=QUEUE
              %dev.cdi-async.call-site=true
              %prod.cdi-async.executor.other.max-threads=1
              cdi-async.method.CALLS.emptied.executor=
              cdi-async.method.CALLS.emptied.timeout=
              cdi-async.executor.HIDDEN.max-threads=
              cdi-async.call-sites=on
              cdi-async.request-context=1
              cdi-async.jmx=OFF
              """
                  .replace("HIDDEN", hidden)
                  .replace("QUEUE", queue)
                  .replace("CALLS", Calls.class.getName().replace('$', '.')));
      if (!Platform.current().has(CONFIG)) {
        war.libraries("smallrye-config*", "smallrye-common-*", "microprofile-config-api", "asm");
      }
    }
  }

  @ApplicationScoped
  static class Calls {
    @Async("profiled")
    CompletableFuture<String> profiled() {
      return completedFuture(Thread.currentThread().getName());
    }

    @Async
    CompletableFuture<String> byDefault() {
      return completedFuture(Thread.currentThread().getName());
    }

    @Async(value = "nowhere", timeout = "never")
    CompletableFuture<String> emptied() {
      return completedFuture("ran");
    }

    @Async("spare")
    CompletableFuture<String> failing() {
      throw new IllegalStateException(Thread.currentThread().getName());
    }
  }

  @Inject Calls calls;

  @Test
  void keyOfTheActiveProfileMakesAPool() throws Exception {
    assertThat(Await.result(calls.profiled())).startsWith("cdi-async-profiled-");
    assertThat(Await.result(calls.byDefault())).startsWith("cdi-async-default-");
  }

  @Test
  void emptyOverrideRemovesWhatTheAnnotationSays() throws Exception {
    assertThat(Await.result(calls.emptied())).isEqualTo("ran");
  }

  @Test
  void onIsTrue() throws Exception {
    assertThat(Await.failure(calls.failing()).getSuppressed()).as("the call site").hasSize(1);
  }

  @Test
  void onlyTheIdleKeysOfTheActiveProfileDrawWarnings(App app) throws Exception {
    assertThat(app.log())
        .contains("cdi-async found " + (Platform.current().isPayara() ? 3 : 2) + " warnings")
        .contains("setting 'cdi-async.call-site", "pool named 'idle'")
        .contains(
            Platform.current().isPayara() || Platform.current() == HELIDON
                ? "CDIASYNC-219"
                : "CDIASYNC-208");
  }
}
