package io.github.cdiasync.compatibility;

import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Holds this build to the files in {@code baseline}, each of which lists what one release added.
 */
class CompatibilityTest {
  private static final Set<String> promised = new TreeSet<>();
  private static final Set<String> offered = new TreeSet<>();

  @BeforeAll
  static void read() throws IOException, ReflectiveOperationException {
    try (DirectoryStream<Path> releases = Files.newDirectoryStream(Path.of("baseline"), "*.txt")) {
      for (Path release : releases) {
        Files.readAllLines(release).stream().filter(line -> !line.isBlank()).forEach(promised::add);
      }
    }
    offered.addAll(Promises.ofThisBuild());
  }

  @Test
  void nothingPromisedIsGoneOrChanged() {
    List<String> broken = without(promised, offered);
    if (!broken.isEmpty()) {
      List<String> instead =
          without(offered, promised).stream()
              .filter(line -> broken.stream().anyMatch(old -> subject(old).equals(subject(line))))
              .toList();
      fail(
          """
          An incompatible change: compatibility/baseline promises this, and the build no longer has it.
          %s%sFix: Put it back, and add the new form beside it. A new method of an interface needs a body, \
          and a new element of an annotation a default. See docs/compatibility.md.""",
          listing("- ", broken), listing("+ ", instead));
    }
  }

  @Test
  void nothingIsPromisedByAccident() throws IOException {
    List<String> added = without(offered, promised);
    Files.write(Path.of("target", "additions.txt"), added);
    if (!added.isEmpty()) {
      fail(
          """
          This is new, and once released it is kept for good.
          %sFix: If users need it, run: cat compatibility/target/additions.txt >> compatibility/baseline/%s.txt
          If not, make it non-public or move it to an internal package.""",
          listing("+ ", added), Pom.ROOT.all("version").get(0).replace("-SNAPSHOT", ""));
    }
  }

  private static List<String> without(Set<String> lines, Set<String> others) {
    return lines.stream().filter(line -> !others.contains(line)).toList();
  }

  private static String subject(String line) {
    return line.replaceFirst(": .*", "");
  }

  private static String listing(String sign, List<String> lines) {
    return String.join("", lines.stream().map(line -> "  " + sign + line + "\n").toList());
  }
}
