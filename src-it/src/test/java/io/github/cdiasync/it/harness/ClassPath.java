package io.github.cdiasync.it.harness;

import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds this module's dependencies and compiled tests. */
public final class ClassPath {
  private ClassPath() {}

  /** The jars of artifact ids, in which {@code *} stands for any text. */
  public static List<Path> jars(String... artifactIds) {
    return Stream.of(artifactIds).flatMap(artifactId -> jarsOf(artifactId).stream()).toList();
  }

  private static List<Path> jarsOf(String artifactId) {
    Pattern name = Pattern.compile("\\Q" + artifactId.replace("*", "\\E.*\\Q") + "\\E-\\d.*\\.jar");
    List<Path> jars =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(Path::of)
            .filter(entry -> name.matcher(entry.getFileName().toString()).matches())
            .toList();
    if (jars.isEmpty()) {
      throw new IllegalArgumentException(artifactId + " is not a dependency in src-it/pom.xml");
    }
    return jars;
  }

  /** The folder of the compiled tests and their resources. */
  public static Path tests() {
    try {
      return Path.of(ClassPath.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
