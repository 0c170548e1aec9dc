package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** However much is wrong, the report can be read, and it counts what it leaves out. */
class LongReportTest {
  @RegisterExtension final App app = new App();

  @Test
  void thousandMistypedNamesAmongAThousandPools(@TempDir Path folder) throws Exception {
    StringBuilder methods = new StringBuilder();
    for (int i = 0; i < 1000; i++) {
      app.set("executor.reports-" + i + ".max-threads", "1");
      methods.append("@io.github.cdiasync.Async(\"reprots-%d\") void m%d() {}\n".formatted(i, i));
    }
    try (URLClassLoader loader = compile(folder, "public class Many {" + methods + "}")) {
      String report = app.failToStart(loader.loadClass("Many"));

      assertThat(report.length()).isLessThan(40_000);
      assertThat(report)
          .contains(
              "found 1000 errors and 1000 warnings",
              "(the nearest is 'reports-0')",
              "and 981 more.",
              "CDIASYNC-104: 975 more",
              "CDIASYNC-208: 975 more");
    }
  }

  private static URLClassLoader compile(Path folder, String source) throws IOException {
    Path file = Files.writeString(folder.resolve("Many.java"), source);
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", "" + file))
        .isZero();
    return new URLClassLoader(new URL[] {folder.toUri().toURL()});
  }

  static class Named {
    @Async("${name}")
    void send() {}
  }

  @Test
  void hugeNameIsCutAndTheRestOfTheMessageStays() {
    String report = app.setRaw("name", "x".repeat(100_000)).failToStart(Named.class);

    assertThat(report.length()).isLessThan(10_000);
    assertThat(report).contains("no executor named 'xxx", "Known executors", "to get a pool");
  }
}
