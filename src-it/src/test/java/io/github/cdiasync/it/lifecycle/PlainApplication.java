package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.SERVER;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Jndi;
import io.github.cdiasync.it.harness.Platform;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Inject;

/** What {@link AsynchronousApplication} does, by hand. */
@ApplicationScoped
class PlainApplication {
  enum Marker {
    ALIVE
  }

  @Inject Event<Marker> events;

  String call() throws Exception {
    result(events.fireAsync(Marker.ALIVE).toCompletableFuture());
    if (!Platform.current().has(SERVER)) {
      return Marker.ALIVE.name();
    }
    ManagedExecutorService executor =
        Jndi.lookUp("java:comp/DefaultManagedExecutorService", ManagedExecutorService.class);
    return result(executor.submit(Marker.ALIVE::name));
  }

  void observe(@ObservesAsync Marker event) {}

  static String callIn(App app) throws Exception {
    return app.call(PlainApplication.class, PlainApplication::call);
  }
}
