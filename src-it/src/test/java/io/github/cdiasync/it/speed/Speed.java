package io.github.cdiasync.it.speed;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.WILDFLY;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Times calls beside the server's own annotations. Started by {@code src-it/speed}, not by the test
 * run. Each round times every contender once, in an order that rotates, so drift hits all alike.
 */
@OnServer
@Needs(SERVER)
class Speed {
  private static final int THREADS = 4;
  private static final int WARM_UP_ROUNDS = 15;
  private static final int ROUNDS = 15;
  private static final long MILLIS = Long.getLong("speed.millis", 125);

  /** Student's t for 14 degrees of freedom, at the 99.9% that JMH uses too. */
  private static final double T = 4.140;

  private record Series(String contender, String work, int burst, List<Double> nanos) {
    String row() {
      double mean = nanos.stream().mapToDouble(value -> value).average().orElseThrow();
      double squares = nanos.stream().mapToDouble(value -> Math.pow(value - mean, 2)).sum();
      double error = T * Math.sqrt(squares / (ROUNDS - 1) / ROUNDS);
      return String.format(
          Locale.ROOT,
          "%s,%s,%s,%.0f,%.0f,ns/call",
          Platform.current().id(),
          contender,
          work,
          mean,
          error);
    }
  }

  @Test
  void timeEachContender(Server server) throws Exception {
    sizeEjbPool(server);
    App app =
        server.deploy(
            Archive.war("speed")
                .withoutAssertJ()
                .classes(Contenders.class, SessionBean.class, Stopwatch.class));
    List<Series> all = new ArrayList<>();
    for (String contender : Stopwatch.CONTENDERS) {
      assertThat(Stopwatch.threads(app, contender))
          .as("threads of %s", contender)
          .isBetween(1, THREADS);
      all.add(new Series(contender, "burst of 1000", 1_000, new ArrayList<>()));
      all.add(new Series(contender, "round trip", 1, new ArrayList<>()));
    }

    List<Series> order = new ArrayList<>(all);
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      for (Series series : order) {
        double nanos = Stopwatch.time(app, series.contender(), series.burst(), MILLIS);
        System.out.printf("%d %s, %s: %.0f%n", round, series.contender(), series.work(), nanos);
        if (round >= 0) {
          series.nanos().add(nanos);
        }
      }
      Collections.rotate(order, 1);
    }

    Files.write(
        Path.of("target", "speed-" + Platform.current().id() + ".csv"),
        Stream.concat(
                Stream.of("server,contender,work,score,error,unit"), all.stream().map(Series::row))
            .toList());
  }

  /** Neither server runs EJB calls on a managed executor, so their pool gets the same size. */
  private static void sizeEjbPool(Server server) throws Exception {
    if (Platform.current() == WILDFLY) {
      server.admin(
          "/subsystem=ejb3/thread-pool=default:write-attribute(name=max-threads,value="
              + THREADS
              + ")");
    } else {
      for (String size : List.of("core", "max")) {
        server.admin(
            "set configs.config.server-config.ejb-container.property.thread-"
                + size
                + "-pool-size="
                + THREADS);
      }
    }
  }
}
