package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs in a JVM of their own, whose class path has Weld, our two jars and no optional API. */
class BareProgramTest {
  private static final Pattern NEEDED =
      Pattern.compile(
          "(classes|cdi-async-.*|asm-.*|weld-(se|environment|core|api|spi|lite).*|jboss-(logging|classfilewriter).*"
              + "|jakarta\\.(enterprise\\.(cdi|lang)|inject|interceptor|annotation|el).*|test-classes)");

  @TempDir Path folder;

  /** Returns from main with a call open, and without closing the container. */
  public static class Program {
    @Async("${pool:default}")
    CompletableFuture<String> afterMainHasEnded(Thread main) throws InterruptedException {
      main.join();
      System.out.println("body on " + Thread.currentThread().getName());
      return CompletableFuture.supplyAsync(
          () -> "stage ended", CompletableFuture.delayedExecutor(300, TimeUnit.MILLISECONDS));
    }

    public static void main(String[] arguments) {
      SeContainer container =
          SeContainerInitializer.newInstance()
              .disableDiscovery()
              .addExtensions(new AsyncExtension())
              .addBeanClasses(Program.class)
              .initialize();
      try {
        container
            .select(Program.class)
            .get()
            .afterMainHasEnded(Thread.currentThread())
            .thenAccept(System.out::println);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  private String run(Map<String, String> environment, String... alsoOnTheClassPath)
      throws Exception {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.isEmpty())
            .filter(
                entry -> {
                  String name = Path.of(entry).getFileName().toString();
                  return NEEDED.matcher(name).matches()
                      || Arrays.stream(alsoOnTheClassPath).anyMatch(name::startsWith);
                })
            .collect(Collectors.joining(File.pathSeparator));
    Path output = folder.resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                // With no time to drain, only a JVM that stays up by itself sees the call's end.
                "-Dcdi-async.shutdown-timeout=0s",
                "-cp",
                classPath,
                Program.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(90, TimeUnit.SECONDS)).as("the JVM exits").isTrue();
      assertThat(process.exitValue()).as(Files.readString(output)).isZero();
    } finally {
      process.destroyForcibly();
    }
    return Files.readString(output);
  }

  @Test
  void programThatReturnsFromMainExitsWhenItsLastCallHasEnded() throws Exception {
    assertThat(run(Map.of()))
        .containsSubsequence("body on cdi-async-default-1", "stage ended")
        .doesNotContain("WARNING", "SEVERE", "SLF4J");
  }

  @Test
  void settingsComeFromTheEnvironmentThoughApisWithNoImplementationArePresent() throws Exception {
    Map<String, String> environment =
        Map.of("POOL", "bulk-mail", "CDI_ASYNC_EXECUTOR_BULK_MAIL_MAX_THREADS", "1");

    assertThat(run(environment, "microprofile-config-api", "slf4j-api", "jakarta.transaction-api"))
        .containsSubsequence("body on cdi-async-bulk-mail-1", "stage ended")
        .doesNotContain("WARNING", "SEVERE");
  }
}
