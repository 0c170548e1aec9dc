package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.logging.log4j.ThreadContext;
import org.jboss.logging.MDC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each library picks its backend once for the JVM, so each class path gets a JVM of its own. */
class LoggingContextTest {
  private static final String CARRIED = ": first=caller next=null caller=caller";

  @TempDir Path folder;

  /** Prints what a body sees of its caller's field, and what the next call sees of the body's. */
  public static class Program {
    public static void main(String[] libraries) throws Exception {
      System.setProperty("cdi-async.executor.default.max-threads", "1");
      try (SeContainer container =
          SeContainerInitializer.newInstance()
              .disableDiscovery()
              .addExtensions(new AsyncExtension())
              .addBeanClasses(Work.class)
              .initialize()) {
        Work work = container.select(Work.class).get();
        for (String library : libraries) {
          System.out.println(library + tryOut(library, work));
        }
      }
    }

    private static String tryOut(String library, Work work) throws Exception {
      return switch (library) {
        case "jboss" ->
            tryOut(work, v -> MDC.put("id", v), () -> MDC.get("id"), () -> MDC.remove("id"));
        case "log4j" ->
            tryOut(
                work,
                v -> ThreadContext.put("id", v),
                () -> ThreadContext.get("id"),
                () -> ThreadContext.remove("id"));
        case "stack" ->
            tryOut(
                work,
                v -> ThreadContext.push(v),
                () -> ThreadContext.getDepth() == 0 ? null : ThreadContext.peek(),
                () -> ThreadContext.pop());
        default ->
            tryOut(
                work,
                v -> org.slf4j.MDC.put("id", v),
                () -> org.slf4j.MDC.get("id"),
                () -> org.slf4j.MDC.remove("id"));
      };
    }

    private static String tryOut(
        Work work, Consumer<String> set, Supplier<Object> get, Runnable remove) throws Exception {
      Supplier<Object> body =
          () -> {
            Object seen = get.get();
            set.accept("body");
            return seen;
          };
      set.accept("caller");
      Object first = work.supply(body).get();
      Object callers = get.get();
      remove.run();
      work.supply(body).get();
      return ": first=" + first + " next=" + work.supply(body).get() + " caller=" + callers;
    }
  }

  @Test
  void jbossLoggingAlone() throws Exception {
    assertThat(run("(log4j|slf4j|logback)-.*", "jboss")).contains("jboss" + CARRIED);
  }

  @Test
  void log4jWithoutSlf4j() throws Exception {
    assertThat(run("(slf4j|logback)-.*", "log4j", "stack", "jboss"))
        .contains("log4j" + CARRIED, "stack" + CARRIED, "jboss" + CARRIED);
  }

  @Test
  void log4jBesideAnSlf4jWithAnotherBackend() throws Exception {
    assertThat(run("", "slf4j", "log4j", "jboss"))
        .contains("slf4j" + CARRIED, "log4j" + CARRIED, "jboss" + CARRIED);
  }

  private String run(String jarsLeftOut, String... libraries) throws Exception {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !Path.of(entry).getFileName().toString().matches(jarsLeftOut))
            .collect(Collectors.joining(File.pathSeparator));
    Path output = folder.resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                Program.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    builder.command().addAll(Arrays.asList(libraries));
    Process process = builder.start();
    try {
      assertThat(process.waitFor(90, TimeUnit.SECONDS)).as("the JVM exits").isTrue();
    } finally {
      process.destroyForcibly();
    }
    return Files.readString(output);
  }
}
