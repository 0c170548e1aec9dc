package io.github.cdiasync.it.selfcalls;

import static io.github.cdiasync.it.harness.Feature.EARS;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.selfcalls.build.Weaving;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

@OnServer
@Needs(EARS)
class WovenEarIT {
  @ApplicationScoped
  public static class Shop {
    @Async
    public CompletableFuture<Thread> where() {
      return completedFuture(Thread.currentThread());
    }

    public boolean hops() {
      return where().join() != Thread.currentThread();
    }
  }

  @Test
  void twoWarsShareTheLibrary(Server server) throws Exception {
    App ear = server.deploy(Archive.ear("woven", war("north"), war("south")).cdiAsync());
    try {
      assertThat(ear.module("north").call(Shop.class, Shop::hops)).isTrue();
      assertThat(ear.module("south").call(Shop.class, Shop::hops)).isTrue();
    } finally {
      ear.undeploy();
    }
  }

  private static Archive war(String name) {
    return Weaving.addWoven(Archive.warWithoutCdiAsync(name), WovenEarIT.class);
  }
}
