package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.settings.Key;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual true to the code. */
class DocsTest {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final Pattern JAVA_BLOCK =
      Pattern.compile("(?:<!-- from: (\\S+) -->\\n)?```java\\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]+)[^)]*\\)");

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.walk(ROOT, 3)) {
      return files
          .filter(file -> file.toString().endsWith(".md"))
          .map(ROOT::relativize)
          .filter(file -> !file.toString().contains("target" + File.separator))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyJavaBlockIsTakenFromCompiledCode(Path page) throws IOException {
    Matcher block = JAVA_BLOCK.matcher(read(page));
    while (block.find()) {
      assertThat(block.group(1)).as("the source of%n%s", block.group(2)).isNotNull();
      assertThat(lines(read(Path.of(block.group(1)))))
          .as(block.group(1))
          .containsSubsequence(lines(block.group(2)));
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsSomewhere(Path page) throws IOException {
    assertThat(
            LINK.matcher(read(page))
                .results()
                .map(link -> ROOT.resolve(page).resolveSibling(link.group(1))))
        .allMatch(Files::exists);
  }

  @Test
  void readmeListsEveryPage() throws IOException {
    assertThat(read(Path.of("README.md")))
        .contains(
            pages().stream()
                .filter(page -> page.startsWith("docs"))
                .map(page -> "(docs/" + page.getFileName() + ")")
                .toList());
  }

  @Test
  void messagesPageHasExactlyTheCodes() throws IOException {
    assertThat(firstColumn("docs/messages.md", "CDIASYNC-\\d+"))
        .containsExactlyElementsOf(
            Arrays.stream(Code.values()).map(Code::toString).sorted().toList());
  }

  @Test
  void settingsPageHasExactlyTheSettings() throws IOException {
    assertThat(firstColumn("docs/settings.md", "cdi-async\\.[^`]+"))
        .containsExactlyInAnyOrderElementsOf(
            Key.ALL.stream()
                .map(key -> key.of(key.scope() == Key.Scope.METHOD ? "CLASS.METHOD" : "NAME"))
                .toList());
  }

  private static List<String> firstColumn(String page, String cell) throws IOException {
    return Pattern.compile("^\\| `?(" + cell + ")`? \\|", Pattern.MULTILINE)
        .matcher(read(Path.of(page)))
        .results()
        .map(row -> row.group(1))
        .toList();
  }

  private static String read(Path file) throws IOException {
    return Files.readString(ROOT.resolve(file));
  }

  private static List<String> lines(String code) {
    return code.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }
}
