package io.github.cdiasync.it.harness;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Lines that an application writes and a test reads, even after the application or the server has
 * gone. Each test starts with an empty journal.
 */
public final class Journal {
  private Journal() {}

  public static void write(String line) {
    // A stream, not a channel: an interrupted thread must be able to write too.
    try (var out = new FileOutputStream(file().toFile(), true)) {
      out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<String> lines() throws IOException {
    return Files.readAllLines(file());
  }

  /** What follows the prefix, on each line that has it. */
  public static List<String> after(String prefix) throws IOException {
    return lines().stream()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .toList();
  }

  static void clear() throws IOException {
    Files.write(file(), new byte[0]);
  }

  private static Path file() {
    return Path.of(System.getProperty("server.work"), Platform.current().id(), "journal.txt");
  }
}
