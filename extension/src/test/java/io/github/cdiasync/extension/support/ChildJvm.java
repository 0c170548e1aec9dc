package io.github.cdiasync.extension.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Runs a program in a JVM whose class path has a folder, Weld, our two jars and no optional API.
 */
public record ChildJvm(Path folder, List<String> options) {
  private static final Pattern NEEDED =
      Pattern.compile(
          "(classes|cdi-async-.*|asm-.*|weld-(se|environment|core|api|spi|lite).*|jboss-(logging|classfilewriter).*"
              + "|jakarta\\.(enterprise\\.(cdi|lang)|inject|interceptor|annotation|el).*|test-classes)");

  /** The program's output. It must exit normally. Its shutdown-timeout is 0, unless it is given. */
  public String run(Class<?> main, Map<String, String> environment, String... alsoOnTheClassPath)
      throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(options);
    command.addAll(
        List.of(
            "-cp", folder + File.pathSeparator + classPath(alsoOnTheClassPath), main.getName()));
    Path output = folder.resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    builder.environment().put("CDI_ASYNC_SHUTDOWN_TIMEOUT", "0s");
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(110, TimeUnit.SECONDS)).as("the JVM exits").isTrue();
      assertThat(process.exitValue()).as(Files.readString(output)).isZero();
    } finally {
      process.destroyForcibly();
    }
    return Files.readString(output);
  }

  private static String classPath(String[] more) {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> !entry.isEmpty())
        .filter(
            entry -> {
              String name = Path.of(entry).getFileName().toString();
              return NEEDED.matcher(name).matches()
                  || Arrays.stream(more).anyMatch(name::startsWith);
            })
        .collect(Collectors.joining(File.pathSeparator));
  }
}
