package io.github.cdiasync.it.packaging;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Jndi;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Platform;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import javax.naming.NamingException;

/** What each WAR of these tests does. It goes into each WAR, with one subclass as the bean. */
abstract class WebModule {
  private static final ThreadLocal<String> EXECUTOR = new ThreadLocal<>();

  private final AtomicInteger hops = new AtomicInteger();

  @Inject AsyncMonitor monitor;

  /** An executor that tells its tasks who it is. */
  Executor executorCalled(String name) {
    return task -> {
      hops.incrementAndGet();
      platformExecutor()
          .execute(
              () -> {
                EXECUTOR.set(name);
                try {
                  task.run();
                } finally {
                  EXECUTOR.remove();
                }
              });
    };
  }

  @Async("work")
  public CompletableFuture<String> executor() {
    return completedFuture(EXECUTOR.get());
  }

  @Async("work")
  public void fail(String argument) {
    throw new IllegalStateException("expected");
  }

  void observe(@Observes AsyncFailure failure) {
    Journal.write(name() + " observed " + failure.call().arguments().get(0));
    failure.markHandled();
  }

  abstract String name();

  int hopsOnceIdle() {
    assertThat(monitor.awaitIdle(Await.LIMIT)).isTrue();
    return hops.get();
  }

  private static Executor platformExecutor() {
    try {
      return !Platform.current().has(SERVER)
          ? task -> new Thread(task).start()
          : Jndi.lookUp("java:comp/DefaultManagedExecutorService", Executor.class);
    } catch (NamingException e) {
      throw new IllegalStateException(e);
    }
  }
}
