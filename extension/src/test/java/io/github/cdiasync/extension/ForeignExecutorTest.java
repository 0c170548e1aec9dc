package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Calls end visibly on an application's own {@code ThreadPoolExecutor}, whatever it does to them.
 */
class ForeignExecutorTest {
  @RegisterExtension final App app = new App();

  @Singleton
  static class OneThread {
    final ThreadPoolExecutor pool =
        new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(1));

    @Produces
    @Named
    @ApplicationScoped
    ExecutorService taskExecutor() {
      return pool;
    }

    @PreDestroy
    void stop() {
      pool.shutdownNow();
    }
  }

  private Work work;
  private ThreadPoolExecutor pool;
  private Gate gate;
  private Future<String> queued;

  @BeforeEach
  void fillThePool() {
    work = app.start(Work.class, OneThread.class).get(Work.class);
    pool = app.get(OneThread.class).pool;
    gate = app.gate();
    work.run(gate::passStubbornly);
    gate.awaitArrivals(1);
    queued = work.supply(() -> "ran");
  }

  private static void assertDropped(Throwable failure) {
    assertThat(((AsyncAbortedException) failure).reason())
        .isEqualTo(AsyncAbortedException.Reason.DROPPED);
  }

  @Test
  void refusalNamesTheMethodAndTheExecutor() {
    assertThatThrownBy(() -> work.run(() -> {}))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContainingAll("Work.run(Runnable)", "'taskExecutor'");
    gate.open();
    app.awaitIdle();
    assertThat(app.failures()).isEmpty();
  }

  @Test
  void shutdownNowDropsTheQueuedCall() {
    pool.shutdownNow();

    assertDropped(failureOf(queued));
  }

  @Test
  void discardedVoidCallIsReportedWithItsArguments() {
    pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    Runnable argument = () -> {};
    work.run(argument);
    Waiting.until("the event", () -> !app.failures().isEmpty());

    assertDropped(app.failures().get(0).cause());
    assertThat(app.failures().get(0).call().arguments()).containsExactly(argument);
    gate.open();
    assertThat(resultOf(queued)).isEqualTo("ran");
  }

  @Test
  void callPushedOutByANewerOneIsDropped() {
    pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy());
    Future<String> newer = work.supply(() -> "newer");

    assertDropped(failureOf(queued));
    gate.open();
    assertThat(resultOf(newer)).isEqualTo("newer");
  }

  @Test
  void cancelledCallNeverRunsThoughItStaysQueued() {
    gate.open();
    resultOf(queued);
    Gate second = app.gate();
    work.pass(second);
    second.awaitArrivals(1);
    AtomicBoolean ran = new AtomicBoolean();
    work.supply(() -> ran.getAndSet(true)).cancel(false);
    second.open();
    Waiting.until("the pool has run every task", () -> pool.getCompletedTaskCount() == 4);

    assertThat(ran).isFalse();
  }
}
