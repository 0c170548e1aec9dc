package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Platform.GLASSFISH;
import static io.github.cdiasync.it.harness.Platform.HELIDON;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import java.nio.file.Path;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.Test;

/** Counts the class loaders that outlive their application, by an object that only they hold. */
@OnServer
@SkipOn(
    value = {QUARKUS, HELIDON},
    because = "each application has a process of its own")
class RedeployIT {
  private static final int DEPLOYMENTS = 4;

  @Test
  @SkipOn(value = GLASSFISH, because = "it keeps every class loader, also without the library")
  void libraryKeepsNoClassLoaderAlive(Server server) throws Exception {
    redeploy(
        server,
        Archive.warWithoutCdiAsync("plain").classes(PlainApplication.class),
        PlainApplication.class,
        PlainApplication::callIn);
    redeploy(
        server,
        Archive.war("asynchronous")
            .classes(AsynchronousApplication.class)
            .setting("executor.pool.max-threads", "2"),
        AsynchronousApplication.class,
        AsynchronousApplication::callIn);

    // Counted now, since what a server holds only for a while would hide a leak.
    long without = markers(server, PlainApplication.class);
    long with = markers(server, AsynchronousApplication.class);
    // A server's idle thread may hold the last application for a few seconds more.
    long start = System.nanoTime();
    while (with > without && System.nanoTime() - start < Await.LIMIT.toNanos()) {
      with = markers(server, AsynchronousApplication.class);
    }
    if (with > without) {
      System.out.println(
          server.jcmd(
              "GC.heap_dump",
              Path.of("target", "work", Platform.current().id(), "leak.hprof")
                  .toAbsolutePath()
                  .toString()));
    }
    System.out.printf(
        "Of %d class loaders, %d survive without cdi-async and %d with it%n",
        DEPLOYMENTS, without, with);
    assertThat(without)
        .as("a server that keeps them all would hide a leak")
        .isLessThan(DEPLOYMENTS);
    assertThat(with).isLessThanOrEqualTo(without);
  }

  private static void redeploy(
      Server server, Archive war, Class<?> application, ThrowingConsumer<App> use)
      throws Exception {
    for (int i = 0; i < DEPLOYMENTS; i++) {
      App app = server.deploy(war.withoutAssertJ());
      use.accept(app);
      if (i == 0) {
        assertThat(markers(server, application)).as("while it is deployed").isOne();
      }
      app.undeploy();
    }
    NextApplication.comeAndGo(server);
  }

  /** The histogram follows a full collection, and has a row for each loader's copy of a class. */
  private static long markers(Server server, Class<?> application) throws Exception {
    return server
        .jcmd("GC.class_histogram")
        .lines()
        .filter(row -> row.endsWith(application.getName() + "$Marker"))
        .count();
  }
}
