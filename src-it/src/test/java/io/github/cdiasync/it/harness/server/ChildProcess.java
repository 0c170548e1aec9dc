package io.github.cdiasync.it.harness.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.ClassPath;
import io.github.cdiasync.it.harness.host.Tether;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A process that cannot outlive the test JVM. */
final class ChildProcess {
  private final Process tether;

  ChildProcess(List<String> command, Map<String, String> environment, Path log) throws IOException {
    List<String> line = new ArrayList<>();
    line.addAll(
        List.of(jdkTool("java"), "-Xmx16m", "-Xint", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    line.addAll(List.of("-cp", ClassPath.tests().toString(), Tether.class.getName()));
    line.addAll(command);
    var builder = new ProcessBuilder(line).directory(log.getParent().toFile());
    builder.environment().putAll(environment);
    tether =
        builder.redirectErrorStream(true).redirectOutput(Redirect.appendTo(log.toFile())).start();
  }

  /** Runs a command to its end and returns its output. Fails unless it succeeds. */
  static String run(List<String> command, Map<String, String> environment, Path folder)
      throws Exception {
    Path log = Files.createTempFile(folder, "command", ".log");
    var process = new ChildProcess(command, environment, log);
    try {
      Await.until(command + " to end", () -> !process.isAlive());
    } finally {
      process.kill();
    }
    String output = new String(Files.readAllBytes(log), UTF_8);
    if (process.tether.exitValue() != 0) {
      throw new IllegalStateException(command + " failed:\n" + output);
    }
    return output;
  }

  static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  boolean isAlive() {
    return tether.isAlive();
  }

  /** The JVM that was started last, below any script or launcher. */
  ProcessHandle jvm() {
    return tether
        .descendants()
        .filter(process -> process.info().command().orElse("").endsWith("java"))
        .reduce((parent, child) -> child)
        .orElseThrow();
  }

  void terminate() throws Exception {
    jvm().destroy();
    Await.until("the server to stop", () -> !isAlive());
  }

  void kill() {
    tether.descendants().toList().forEach(ProcessHandle::destroyForcibly);
    tether.destroy();
    tether.onExit().join();
  }
}
