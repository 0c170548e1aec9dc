package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Jndi;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Platform;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.enterprise.event.Shutdown;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Holds calls in flight on each kind of executor, and writes how they end to the journal. */
@ApplicationScoped
@ManagedExecutorDefinition(name = "java:app/concurrent/defined", maxAsync = 1)
class Backlog {
  static final List<String> EXECUTORS = List.of("default", "mail", "defined", "pool");

  /** A dependency that is of no use once destroyed. */
  @ApplicationScoped
  static class Store {
    private volatile boolean closed;

    void save(String id) {
      Journal.write((closed ? "too late " : "saved ") + id);
    }

    @PreDestroy
    void close() {
      closed = true;
      Journal.write("destroyed");
    }
  }

  @ApplicationScoped
  static class Jobs {
    private final CountDownLatch release = new CountDownLatch(1);
    private final Semaphore started = new Semaphore(0);
    private volatile boolean releaseAtShutdown;

    @Inject Store store;

    @Async
    void onDefault(String id) throws Exception {
      work(id);
    }

    @Async("mail")
    void onMail(String id) throws Exception {
      work(id);
    }

    @Async("defined")
    void onDefined(String id) throws Exception {
      work(id);
    }

    @Async("pool")
    void onPool(String id) throws Exception {
      work(id);
    }

    @Async
    CompletableFuture<String> askDefault(String id) throws Exception {
      return work(id);
    }

    @Async("mail")
    CompletableFuture<String> askMail(String id) throws Exception {
      return work(id);
    }

    @Async("defined")
    CompletableFuture<String> askDefined(String id) throws Exception {
      return work(id);
    }

    @Async("pool")
    CompletableFuture<String> askPool(String id) throws Exception {
      return work(id);
    }

    void releaseAtShutdown() {
      releaseAtShutdown = true;
    }

    void awaitAStart() throws InterruptedException {
      assertThat(started.tryAcquire(1, MINUTES)).isTrue();
    }

    void stopping(@Observes @Priority(Integer.MIN_VALUE) Shutdown event) {
      if (releaseAtShutdown) {
        release.countDown();
      }
    }

    /** OpenWebBeans and Helidon fire no {@code Shutdown}. */
    void ending(@Observes @BeforeDestroyed(ApplicationScoped.class) Object event) {
      if (!Platform.current().has(SERVER)) {
        stopping(new Shutdown());
      }
    }

    private CompletableFuture<String> work(String id) throws Exception {
      started.release();
      if (!release.await(1, MINUTES)) {
        throw new TimeoutException();
      }
      if (Platform.current().has(SERVER)) {
        Jndi.lookUp("java:app/concurrent/defined", Object.class); // Throws once the names are gone.
      }
      store.save(id);
      return completedFuture(id);
    }
  }

  @Inject Jobs jobs;
  @Inject AsyncMonitor monitor;

  static Archive war(String name, Class<?> test, String shutdownTimeout) {
    Archive war =
        Archive.war(name)
            .classes(Backlog.class, test)
            .setting("executor.pool.max-threads", "1")
            .setting("shutdown-timeout", shutdownTimeout);
    return !Platform.current().has(SERVER) ? war.setting("executor.mail.max-threads", "4") : war;
  }

  /**
   * The ids of the calls that {@link #fill} makes. Payara Micro's default executor has no queue, so
   * it gets fewer.
   */
  static List<String> ids(String kind, int count) {
    return EXECUTORS.stream()
        .flatMap(
            executor ->
                IntStream.range(0, executor.equals("default") ? count / 3 : count)
                    .mapToObj(n -> executor + "-" + kind + "-" + n))
        .toList();
  }

  /** Checks that every call succeeded, or was reported where its executor may stop first. */
  static void assertEachEndedOnce(int count, Predicate<String> mayStopFirst) throws IOException {
    List<String> lines = Journal.lines();
    for (String kind : List.of("void", "future")) {
      for (String id : ids(kind, count)) {
        String success = (kind.equals("void") ? "saved " : "answered ") + id;
        String failure = (kind.equals("void") ? "observed " : "failed ") + id + " ";
        assertThat(lines)
            .filteredOn(line -> line.equals(success) || line.startsWith(failure))
            .as(id)
            .singleElement()
            .isIn(
                mayStopFirst.test(executorOf(id))
                    ? List.of(
                        success,
                        failure + "DROPPED",
                        failure + InterruptedException.class.getName())
                    : List.of(success));
      }
    }
    assertThat(Journal.after("too late ")).isEmpty();
  }

  private static String executorOf(String id) {
    return id.substring(0, id.indexOf('-'));
  }

  /**
   * Makes void calls and calls with futures on each executor, and returns how many are in flight.
   */
  int fill(int count, boolean releaseAtShutdown) throws Exception {
    if (releaseAtShutdown) {
      jobs.releaseAtShutdown();
    }
    for (String id : ids("void", count)) {
      switch (executorOf(id)) {
        case "default" -> jobs.onDefault(id);
        case "mail" -> jobs.onMail(id);
        case "defined" -> jobs.onDefined(id);
        default -> jobs.onPool(id);
      }
    }
    for (String id : ids("future", count)) {
      CompletableFuture<String> future =
          switch (executorOf(id)) {
            case "default" -> jobs.askDefault(id);
            case "mail" -> jobs.askMail(id);
            case "defined" -> jobs.askDefined(id);
            default -> jobs.askPool(id);
          };
      future.whenComplete(
          (value, cause) ->
              Journal.write(
                  cause == null ? "answered " + id : "failed " + id + " " + reason(cause)));
    }
    jobs.awaitAStart();
    return monitor.inFlight();
  }

  void observe(@Observes AsyncFailure failure) {
    Journal.write("observed " + failure.call().arguments().get(0) + " " + reason(failure.cause()));
    failure.markHandled();
  }

  void observeAsynchronously(@ObservesAsync AsyncFailure failure) {
    Journal.write(
        "observed-async " + failure.call().arguments().get(0) + " " + reason(failure.cause()));
  }

  static String reason(Throwable cause) {
    return cause instanceof AsyncAbortedException aborted
        ? aborted.reason().name()
        : cause.toString();
  }
}
