package io.github.cdiasync.it.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.sessions.beans.Orders;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;

/** Holds a thousand calls of a session bean in flight, and writes how they end to the journal. */
@ApplicationScoped
class Drain {
  @Inject Orders orders;
  @Inject AsyncMonitor monitor;

  static void fill(App app, boolean releaseWhenDraining) throws Exception {
    assertThat((int) app.call(Drain.class, drain -> drain.fill(releaseWhenDraining)))
        .isGreaterThanOrEqualTo(1000);
  }

  int fill(boolean releaseWhenDraining) throws Exception {
    var gate = new CountDownLatch(1);
    if (releaseWhenDraining) { // The drain begins by ending the calls that are not due in time.
      orders.later().whenComplete((value, cause) -> gate.countDown());
    }
    for (int i = 0; i < 1000; i++) {
      orders
          .run(() -> CompletableFuture.completedFuture(Await.await(gate)))
          .whenComplete(
              (value, cause) ->
                  Journal.write(
                      cause instanceof AsyncAbortedException aborted
                          ? aborted.reason().name()
                          : String.valueOf(cause == null ? value : cause)));
    }
    return monitor.inFlight();
  }
}
