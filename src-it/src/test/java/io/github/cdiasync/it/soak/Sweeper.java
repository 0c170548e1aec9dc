package io.github.cdiasync.it.soak;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Server;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * An idle request thread of WildFly's holds on to the application that it served last. This plain
 * application is served by all of them at once, so they let go of the soak's.
 */
@ApplicationScoped
class Sweeper {
  /** More than the soak ever has in use. */
  private static final int REQUESTS = 8;

  private final CyclicBarrier together = new CyclicBarrier(REQUESTS);

  public int meet() throws Exception {
    return together.await(1, TimeUnit.MINUTES);
  }

  static void sweep(Server server) throws Exception {
    App app =
        server.deploy(
            Archive.warWithoutCdiAsync("sweeper").withoutAssertJ().classes(Sweeper.class));
    Callable<Integer> request = () -> app.call(Sweeper.class, Sweeper::meet);
    ExecutorService clients = Executors.newFixedThreadPool(REQUESTS);
    try {
      for (Future<Integer> reply : clients.invokeAll(Collections.nCopies(REQUESTS, request))) {
        reply.get();
      }
    } finally {
      clients.shutdownNow();
    }
    app.undeploy();
  }
}
