package com.example.invoices;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** This program in another JVM, which cannot outlive the one that started it. */
record Child(Process process, Path log) {

  static Child start(String command, String name) throws IOException {
    Path log = Wiring.folder().resolve(name + ".log");
    List<String> line =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx512m",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Dparent=" + ProcessHandle.current().pid(),
            "-Dfolder=" + Wiring.folder(),
            "-Dport=" + Integer.getInteger("port"),
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            command);
    return new Child(
        new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(log.toFile()).start(),
        log);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Halting cannot fail.
  static void endWithParent() {
    Long parent = Long.getLong("parent");
    if (parent != null) {
      Runnable halt = () -> Runtime.getRuntime().halt(1);
      ProcessHandle.of(parent).ifPresentOrElse(process -> process.onExit().thenRun(halt), halt);
    }
  }

  boolean isReady() throws IOException {
    if (!process.isAlive()) {
      throw new IllegalStateException("A process has ended by itself. See " + log.toAbsolutePath());
    }
    return Files.readString(log).contains(Main.READY);
  }

  /** SIGKILL, as {@code kill -9} sends. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }
}
