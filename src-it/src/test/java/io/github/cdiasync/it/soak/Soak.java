package io.github.cdiasync.it.soak;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.lifecycle.NextApplication;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Many random calls, across redeployments. Started by {@code src-it/soak}, not by the test run. */
@OnServer
class Soak {
  private static final int CALLERS = 3;
  private static final int CALLS_A_REQUEST = 50_000;
  private static final int LAST_WAVE = 300;
  private static final int WARM_UP = 6_000;

  /** For caches that fill once. Over ten million calls it is a tenth of a byte each. */
  private static final long HEAP_ALLOWANCE = 1_000_000;

  /** For what the platform and the JDK keep of each deployment. */
  private static final long HEAP_ALLOWANCE_A_DEPLOYMENT = 200_000;

  /** A server's own pools vary. A thread leaked by each of ten deployments still shows. */
  private static final int SERVERS_THREAD_DRIFT = 8;

  /** Longer than the servers keep the spare threads of their boot or of a burst. */
  private static final Duration SERVERS_REST = Duration.ofSeconds(75);

  private final boolean standalone = !Platform.current().has(SERVER);
  private final int calls = Integer.getInteger("soak.calls", standalone ? 10_000_000 : 200_000);
  private final int deployments = Integer.getInteger("soak.deployments", standalone ? 1 : 10);
  private final long seed = Long.getLong("soak.seed", 1);
  private final SplittableRandom seeds = new SplittableRandom(seed);
  private final StringBuilder report = new StringBuilder();

  @Test
  void everyCallEndsOnceAndNothingIsLeft(Server server) throws Exception {
    assertThat(calls / deployments).as("calls a deployment").isGreaterThanOrEqualTo(WARM_UP * 2);
    App warmUp = deploy(server);
    call(warmUp, WARM_UP);
    undeployUnderLoad(warmUp);
    Footprint before = measureAtRest(server, "before");
    Map<String, Long> warmUpCounts = counts();

    long start = System.nanoTime();
    for (int i = 0; i < deployments; i++) {
      int share = calls / deployments + (i < calls % deployments ? 1 : 0);
      App app = deploy(server);
      call(app, WARM_UP);
      Footprint early = i == 0 ? measure(server, "early") : null;
      call(app, share - WARM_UP - LAST_WAVE);
      if (early != null) {
        Footprint late = measure(server, "late");
        assertThat(late.calls()).as("finished calls in memory").isZero();
        assertThat(late.bytes() - early.bytes())
            .as("growth while deployed")
            .isLessThan(HEAP_ALLOWANCE);
      }
      undeployUnderLoad(app);
    }
    long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
    Footprint after = measureAtRest(server, "after");
    // The JVM holds a class loader for as long as one of its methods waits for the compiler.
    for (int again = 0; again < 30 && after.loaders() > before.loaders(); again++) {
      after = measure(server, "after");
    }

    Map<String, Long> counts = counts();
    warmUpCounts.forEach((what, count) -> counts.merge(what, -count, Long::sum));
    counts.forEach((what, count) -> print("%,12d  %s", count, what));
    print("%d deployment(s), seed %d, %d s", deployments, seed, seconds);
    checkOutcomes(counts);
    if (after.loaders() > before.loaders()) {
      server.jcmd(
          "GC.heap_dump",
          Path.of("target", "work", Platform.current().id(), "leak.hprof")
              .toAbsolutePath()
              .toString());
    }
    assertThat(after.calls()).as("calls in memory").isZero();
    assertThat(after.ownThreads()).as("the library's threads").isZero();
    assertThat(after.threads())
        .as("threads")
        .isLessThanOrEqualTo(before.threads() + (standalone ? 0 : SERVERS_THREAD_DRIFT));
    assertThat(after.loaders()).as("class loaders").isLessThanOrEqualTo(before.loaders());
    assertThat(after.bytes() - before.bytes())
        .as("growth")
        .isLessThan(HEAP_ALLOWANCE + deployments * HEAP_ALLOWANCE_A_DEPLOYMENT);
    Files.writeString(Path.of("target", "soak-" + Platform.current().id() + ".txt"), report);
  }

  private void checkOutcomes(Map<String, Long> counts) {
    long ended =
        Stream.concat(
                Stream.of(AsyncOutcome.values()).map(AsyncOutcome::name),
                Stream.of(Books.THROWN_AT_THE_CALL))
            .mapToLong(outcome -> counts.getOrDefault(outcome, 0L))
            .sum();
    assertThat(counts.get(Books.MADE)).as("calls made").isEqualTo(calls);
    assertThat(ended).as("outcomes seen").isEqualTo(calls);
    assertThat(counts.get(LogCounter.OBSERVER_LOGGED))
        .isPositive()
        .isEqualTo(counts.get(LogCounter.OBSERVER_THREW));
    for (String outcome :
        List.of("SUCCEEDED", "FAILED", "TIMED_OUT", "CANCELLED", "REJECTED", "SHUTDOWN")) {
      assertThat(counts.get(outcome)).as(outcome).isPositive();
    }
  }

  /**
   * A server's calls go to an executor of fixed size. Payara's default one adds threads for good,
   * and each holds on to the application that it was started from.
   */
  private App deploy(Server server) throws Exception {
    return server.deploy(
        Archive.war("soak")
            .withoutAssertJ()
            .classes(Books.class, Bystanders.class, Caller.class, Fate.class, LogCounter.class)
            .classes(Requests.class, Route.class, Ticket.class, Work.class)
            .setting("default-executor", standalone ? "default" : "mail")
            .setting("shutdown-timeout", "100ms")
            .setting("executor.small.max-threads", "2")
            .setting("executor.small.queue-size", "100")
            .setting("executor.blocking.max-threads", "2")
            .setting("executor.blocking.queue-size", "16")
            .setting("executor.blocking.when-full", "wait")
            .setting("executor.timed.max-threads", "4"));
  }

  /** Shares the calls out among requests, of which several run at once, and waits for them all. */
  private void call(App app, int count) throws Exception {
    int each = Math.min(CALLS_A_REQUEST, count / CALLERS + 1);
    ExecutorService callers = Executors.newFixedThreadPool(CALLERS);
    try {
      List<Future<?>> requests = new ArrayList<>();
      for (int left = count; left > 0; left -= each) {
        requests.add(callers.submit(Requests.call(app, seeds.nextLong(), Math.min(each, left))));
      }
      for (Future<?> request : requests) {
        request.get();
      }
    } finally {
      callers.shutdownNow();
    }
    Requests.settle(app);
  }

  private void undeployUnderLoad(App app) throws Exception {
    Requests.leaveInFlight(app, seeds.nextLong(), LAST_WAVE);
    app.undeploy();
    assertThat(Journal.after("fault ")).isEmpty();
  }

  private static Map<String, Long> counts() throws IOException {
    Map<String, Long> counts = new TreeMap<>();
    for (String line : Journal.after("count ")) {
      String[] count = line.split("=", 2);
      counts.merge(count[0], Long.valueOf(count[1]), Long::sum);
    }
    return counts;
  }

  private Footprint measureAtRest(Server server, String when) throws Exception {
    if (!standalone) {
      TimeUnit.SECONDS.sleep(
          SERVERS_REST.toSeconds()); // No event tells of a server's idle threads.
    }
    if (Platform.current() == Platform.WILDFLY) {
      Sweeper.sweep(server);
    }
    NextApplication.comeAndGo(server);
    server.jcmd("GC.run"); // What a finaliser or a soft reference holds takes a second collection.
    return measure(server, when);
  }

  private Footprint measure(Server server, String when) throws Exception {
    Footprint footprint = Footprint.of(server, when);
    print("%-6s %s", when, footprint);
    return footprint;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void print(String format, Object... values) {
    String line = String.format(Locale.ROOT, format, values);
    System.out.println(line);
    report.append(line).append('\n');
  }
}
