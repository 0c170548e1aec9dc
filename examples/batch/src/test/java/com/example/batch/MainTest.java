package com.example.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the program in a JVM of its own, which has to exit by itself. */
class MainTest {
  @TempDir Path folder;

  @Test
  void twoMillionCallsEndInAFlatHeap() throws Exception {
    String output = run("2000000", 0);

    assertThat(output).contains("100%  2,000,000 of 2,000,000 ended, 0 failed");
    List<Integer> megabytes = figures("heap +(\\d+) MB", output);
    assertThat(megabytes).hasSize(20).allMatch(heap -> heap <= megabytes.get(0) + 8);
    assertThat(figures("(\\d+) in flight", output)).hasSize(20).allMatch(calls -> calls < 1100);
  }

  @Test
  void badCountIsExplained() throws Exception {
    assertThat(run("many", 2)).contains("Give the number of records");
  }

  private static List<Integer> figures(String pattern, String output) {
    return Pattern.compile(pattern)
        .matcher(output)
        .results()
        .map(match -> Integer.valueOf(match.group(1)))
        .toList();
  }

  private String run(String argument, int exitCode) throws Exception {
    Path output = folder.resolve("output.txt");
    Process program =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                argument)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(program.waitFor(5, TimeUnit.MINUTES)).as("the program exits").isTrue();
    } finally {
      program.destroyForcibly();
    }
    String text = Files.readString(output);
    assertThat(program.exitValue()).as(text).isEqualTo(exitCode);
    return text;
  }
}
