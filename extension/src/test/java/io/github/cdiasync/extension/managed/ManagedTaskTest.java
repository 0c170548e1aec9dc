package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static jakarta.enterprise.concurrent.ManagedExecutors.managedTask;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.extension.support.Gate;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedTaskListener;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The sequences are those in the Javadoc of {@link ManagedTaskListener}. */
class ManagedTaskTest extends WithProviders {
  private static final String ABORTED = "aborted CancellationException";
  private static final String DONE = "done CancellationException";

  private final Recorder listener = new Recorder();
  private final AtomicInteger runs = new AtomicInteger();
  private final Callable<Integer> count = runs::incrementAndGet;

  private static Recorder cancellingAt(String when) {
    return new Recorder() {
      @Override
      void during(String event, Future<?> future) {
        if (event.equals(when)) {
          future.cancel(false);
        }
      }
    };
  }

  @Test
  void aTaskThatRunsNormally() {
    ManagedExecutorService pool = oneThread();
    Callable<Integer> task = managedTask(count, listener);

    Future<Integer> future = pool.submit(task);

    assertThat(listener.awaitDone()).containsExactly("submitted", "starting", "done");
    assertThat(listener.arguments).containsOnly(future, pool, task);
    assertThat(future).isDone();
  }

  @Test
  void executeAndInvokeTellTheListenerToo() throws Exception {
    ManagedExecutorService pool = oneThread();
    List<Recorder> all = List.of(new Recorder(), new Recorder(), new Recorder());

    pool.execute(managedTask(() -> {}, all.get(0)));
    pool.invokeAll(List.of(managedTask(count, all.get(1))));
    pool.invokeAny(List.of(managedTask(count, all.get(2))));

    assertThat(all)
        .allSatisfy(
            one -> assertThat(one.awaitDone()).containsExactly("submitted", "starting", "done"));
  }

  @Test
  void aTaskThatFails() {
    Callable<Integer> failing =
        () -> {
          throw new IOException();
        };

    oneThread().submit(managedTask(failing, listener));

    assertThat(listener.awaitDone()).containsExactly("submitted", "starting", "done IOException");
  }

  @Test
  void cancelledWhileBeingSubmitted() {
    Recorder cancelling = cancellingAt("submitted");

    assertThat(oneThread().submit(managedTask(count, cancelling))).isCancelled();

    assertThat(cancelling.awaitDone()).containsExactly("submitted", ABORTED, DONE);
    app.close();
    assertThat(runs).hasValue(0);
  }

  @Test
  void cancelledWhileWaiting() {
    ManagedExecutorService pool = oneThread();
    occupy(pool);

    pool.submit(managedTask(count, listener)).cancel(false);

    assertThat(listener.awaitDone()).containsExactly("submitted", ABORTED, DONE);
  }

  @Test
  void cancelledWhileStarting() {
    Recorder cancelling = cancellingAt("starting");

    oneThread().submit(managedTask(count, cancelling));

    assertThat(cancelling.awaitDone()).containsExactly("submitted", "starting", ABORTED, DONE);
    assertThat(runs).hasValue(0);
  }

  @Test
  void cancelledWhileRunning() {
    Gate gate = app.gate();
    Runnable body = gate::pass;
    Future<?> future = oneThread().submit(managedTask(body, listener));
    gate.awaitArrivals(1);

    future.cancel(false);
    gate.open();

    assertThat(listener.awaitDone()).containsExactly("submitted", "starting", ABORTED, DONE);
    assertThat(gate.wasInterrupted()).isFalse();
  }

  @Test
  void refused() {
    app.set("executor.default.queue-size", "0");
    ManagedExecutorService pool = oneThread();
    occupy(pool);

    assertThatThrownBy(() -> pool.submit(managedTask(count, listener)))
        .isInstanceOf(RejectedExecutionException.class);

    assertThat(listener.awaitDone())
        .containsExactly("submitted", "aborted AbortedException", "done AbortedException");
    assertThat((Future<?>) listener.arguments.get(0)).isDone().isNotCancelled();
  }

  @Test
  void cutOffByShutdown() {
    app.set("shutdown-timeout", "1ms");
    ManagedExecutorService pool = oneThread();
    occupy(pool);
    pool.submit(managedTask(count, listener));

    app.close();

    assertThat(listener.awaitDone())
        .containsExactly("submitted", "aborted AbortedException", "done AbortedException");
  }

  @Test
  void aBrokenListenerIsLoggedAndHarmsNoTask() {
    Recorder broken =
        new Recorder() {
          @Override
          void during(String event, Future<?> future) {
            throw new IllegalStateException(event);
          }
        };

    assertThat(resultOf(oneThread().submit(managedTask(count, broken)))).isEqualTo(1);

    app.close();
    assertThat(app.logs.errors())
        .map(error -> error.getThrown().getMessage())
        .containsExactly("submitted", "starting", "done");
  }

  @Test
  void providersGetTheExecutionProperties() {
    Tenant.set("acme");
    Callable<String> tenant = Tenant::get;

    assertThat(resultOf(oneThread().submit(managedTask(tenant, Map.of("branch", "/north"), null))))
        .isEqualTo("acme/north");
  }
}
