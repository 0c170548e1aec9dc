package io.github.cdiasync.extension.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The repository's files, for the tests that look beyond this module. */
public final class Sources {
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  private Sources() {}

  /** The folder of main Java code in each published module. */
  public static List<Path> folders() throws IOException {
    try (Stream<Path> integrations = Files.list(ROOT.resolve("integrations"));
        Stream<Path> quarkus = Files.list(ROOT.resolve("integrations/quarkus"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("interceptor"), ROOT.resolve("extension")),
              Stream.concat(integrations, quarkus))
          .map(module -> module.resolve("src/main/java"))
          .filter(Files::isDirectory)
          .toList();
    }
  }

  /** The Java files below a folder. */
  public static List<Path> in(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(".java")).toList();
    }
  }

  /** The Java files of all published modules. */
  public static List<Path> published() throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path folder : folders()) {
      files.addAll(in(folder));
    }
    return files;
  }
}
