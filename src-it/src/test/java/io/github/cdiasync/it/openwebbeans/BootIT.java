package io.github.cdiasync.it.openwebbeans;

import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Assembly;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import jakarta.enterprise.inject.spi.Extension;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** OpenWebBeans shows extensions' observers before discovery, in an order that varies. */
@InContainer
@EnabledIfSystemProperty(
    named = "server.platform",
    matches = "openwebbeans-se",
    disabledReason = "it is not OpenWebBeans SE")
class BootIT implements Assembly {
  public static class Bystander implements Extension {
    void hear(@Observes String news) {}
  }

  @ApplicationScoped
  static class Calls {
    @Async
    public CompletableFuture<String> where() {
      return completedFuture(Thread.currentThread().getName());
    }
  }

  @Override
  public void complete(Archive war) {
    war.resource("META-INF/services/" + Extension.class.getName(), Bystander.class.getName());
  }

  @Test
  void bootsAHundredTimes() throws Exception {
    for (int i = 0; i < 100; i++) {
      var boot = new FutureTask<>(BootIT::bootAndCall);
      new Thread(boot).start();
      assertThat(result(boot)).as("boot %d", i).startsWith("cdi-async-default-");
    }
  }

  /** OpenWebBeans has one container for each context class loader. */
  private static String bootAndCall() throws Exception {
    try (var loader = new URLClassLoader(new URL[0], BootIT.class.getClassLoader())) {
      Thread.currentThread().setContextClassLoader(loader);
      try (SeContainer container = SeContainerInitializer.newInstance().initialize()) {
        return result(container.select(Calls.class).get().where());
      }
    }
  }
}
