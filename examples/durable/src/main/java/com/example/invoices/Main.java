package com.example.invoices;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Runs the shop in a new folder, kills it in the middle of its work, and starts it again. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory(Path.of("").toAbsolutePath(), "crash-");
    ProcessBuilder shop =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                Path.of(System.getProperty("java.class.path")).toAbsolutePath().toString(),
                ShopProcess.class.getName())
            .directory(folder.toFile())
            .redirectErrorStream(true);

    Process first = shop.start();
    boolean halfWay =
        first
            .inputReader()
            .lines()
            .peek(System.out::println)
            .anyMatch(ShopProcess.HALF_WAY::equals);
    first.destroyForcibly().waitFor();
    if (!halfWay) {
      System.exit(1);
    }
    System.out.println("Killed it with SIGKILL. Starting it again.");

    Process second = shop.inheritIO().start();
    if (!second.waitFor(3, TimeUnit.MINUTES)) {
      System.out.println("Gave up waiting for the background work");
      second.destroyForcibly();
    }
    System.exit(second.waitFor());
  }
}
