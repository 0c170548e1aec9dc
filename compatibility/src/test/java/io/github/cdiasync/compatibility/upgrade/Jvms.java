package io.github.cdiasync.compatibility.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Starts JVMs, waits for what they do, and kills them after the test. */
final class Jvms implements AfterEachCallback {
  private final List<Jvm> started = new ArrayList<>();

  record Jvm(Process process, Path log) {
    String output() throws IOException {
      return new String(Files.readAllBytes(log), UTF_8);
    }

    void awaitOutput(String text) throws Exception {
      await("'" + text + "' in " + log, () -> !process.isAlive() || output().contains(text));
      assertThat(output()).contains(text);
    }

    /** Gives a {@link Node} a command, and waits until it is done. */
    void tell(String command) throws Exception {
      process.outputWriter().append(command).append('\n').flush();
      awaitOutput("Done: " + command);
    }

    void kill() {
      process.destroyForcibly().onExit().join();
    }
  }

  Jvm start(String name, String... arguments) throws IOException {
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.add("-XX:TieredStopAtLevel=1");
    line.add("-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"));
    line.addAll(List.of(arguments));
    Path log = Files.createTempFile(name + "-", ".log");
    Process process =
        new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    // For a check that is stopped from outside.
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    Jvm jvm = new Jvm(process, log);
    started.add(jvm);
    return jvm;
  }

  @Override
  public void afterEach(ExtensionContext context) {
    started.forEach(Jvm::kill);
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    Instant deadline = Instant.now().plusSeconds(150);
    while (!condition.call()) {
      assertThat(Instant.now()).withFailMessage("Gave up waiting for %s", what).isBefore(deadline);
      Thread.sleep(100);
    }
  }

  static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
