package io.github.cdiasync.it.selfcheck;

import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The other tests mean something only if these hold. */
@InContainer
class HarnessIT {
  @RequestScoped
  static class Counter {
    private int count;

    int next() {
      return ++count;
    }
  }

  @Inject Counter counter;

  @BeforeEach
  void countOnce() {
    counter.next();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 2})
  void eachTestHasItsOwnRequestAndItsSetUp(int expected) {
    assertThat(counter.next()).isEqualTo(expected);
  }

  @Test
  void codeRunsInTheServersProcess(App app, Server server) throws Exception {
    long pid = app.call(Counter.class, bean -> ProcessHandle.current().pid());

    assertThat(pid).isEqualTo(server.pid()).isNotEqualTo(ProcessHandle.current().pid());
  }

  @Test
  void failureInsideFailsTheTest(App app) {
    assertThatThrownBy(() -> app.run(Counter.class, bean -> assertThat(bean.next()).isEqualTo(7)))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("expected: 7", "HarnessIT.java");
  }

  @Test
  @SkipOn(value = QUARKUS, because = "it runs no portable extension")
  void refusedDeploymentTellsWhy(Server server) {
    Archive broken =
        Archive.war("broken")
            .classes(HarnessIT.class)
            .resource(
                "META-INF/services/jakarta.enterprise.inject.spi.Extension", Veto.class.getName())
            .classes(Veto.class);

    assertThatThrownBy(() -> server.deploy(broken))
        .isInstanceOf(DeploymentRefused.class)
        .hasMessageContaining("not today");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "reads /proc")
  @SkipOn(value = PAYARA_SERVER, because = "it runs where loopback is the only interface")
  void serverListensOnLoopbackOnly(Server server) throws Exception {
    Path process = Path.of("/proc", Long.toString(server.pid()));
    Set<String> open = new HashSet<>();
    try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
      for (Path descriptor : descriptors.toList()) {
        open.add(target(descriptor));
      }
    }
    Set<String> addresses = new HashSet<>();
    for (String table : List.of("tcp", "tcp6", "udp", "udp6")) {
      Path file = process.resolve("net").resolve(table);
      for (String row : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
        String[] columns = row.trim().split(" +", -1);
        if (open.contains("socket:[" + columns[9] + "]")) {
          addresses.add(columns[1].substring(0, columns[1].indexOf(':')));
        }
      }
    }

    assertThat(addresses).as("local addresses, in hexadecimal").containsExactly("0100007F");
  }

  private static String target(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString();
    } catch (IOException closedMeanwhile) {
      return "";
    }
  }
}
