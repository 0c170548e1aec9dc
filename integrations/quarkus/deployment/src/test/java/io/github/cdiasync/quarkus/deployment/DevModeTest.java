package io.github.cdiasync.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.dev.console.DevConsoleManager;
import io.quarkus.test.QuarkusDevModeTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DevModeTest {
  private static final Path FILE = Path.of("target", "greeter.txt").toAbsolutePath();

  @RegisterExtension
  static final QuarkusDevModeTest QUARKUS =
      new QuarkusDevModeTest()
          .withApplicationRoot(
              jar ->
                  jar.addClass(Greeter.class)
                      .addAsResource(
                          new StringAsset(
                              """
                              cdi-async.executor.first.max-threads=1
                              cdi-async.executor.second.max-threads=1
                              """),
                          "application.properties"));

  @BeforeAll
  static void emptyTheFile() throws IOException {
    System.setProperty("greeter.file", Files.writeString(FILE, "").toString());
  }

  @Test
  void reloadDrainsTheOldApplicationAndFindsMistakesInTheNew() throws Exception {
    edit("first", "second");
    assertThat(Files.readAllLines(FILE))
        .containsExactly("cdi-async-first-1", "drained", "cdi-async-second-1");

    edit("second", "thrid");
    assertThat(DevConsoleManager.getHotReplacementContext().getDeploymentProblem())
        .hasStackTraceContaining("there is no executor named 'thrid'");

    edit("thrid", "first");
    assertThat(Files.readAllLines(FILE))
        .endsWith("cdi-async-second-1", "drained", "cdi-async-first-1");
  }

  /** With no HTTP request to make Quarkus look for changes, the test asks it to. */
  private static void edit(String executor, String other) throws Exception {
    QUARKUS.modifySourceFile(
        Greeter.class, source -> source.replace('"' + executor + '"', '"' + other + '"'));
    DevConsoleManager.getHotReplacementContext().doScan(true);
  }
}
