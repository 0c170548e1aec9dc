package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Sources.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.settings.BadValue;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.support.Sources;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual true to the code. */
class DocsTest {
  private static final Pattern JAVA_BLOCK =
      Pattern.compile("(?:<!-- from: (\\S+) -->\\n)?```java\\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]+)[^)]*\\)");
  private static final Pattern ANCHOR = Pattern.compile("]\\((?!https?:)([^)#]*)#([^)]+)\\)");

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

  @ParameterizedTest
  @MethodSource("pages")
  void everyAnchorIsAHeading(Path page) throws IOException {
    for (MatchResult link : ANCHOR.matcher(read(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(all("(?m)^#+ (.*)", read(target)).map(DocsTest::anchorOf))
          .as(link.group())
          .contains(link.group(2));
    }
  }

  private static String anchorOf(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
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

  /** The README lists the reference pages last. They have a form of their own. */
  static List<String> teachingPages() throws IOException {
    String readme = read(Path.of("README.md"));
    String parts = readme.substring(readme.indexOf("## Manual"), readme.indexOf("| Reference |"));
    return all("\\((docs/[\\w-]+\\.md)\\)", parts).toList();
  }

  @ParameterizedTest
  @MethodSource("teachingPages")
  void pageStartsWithAnExampleAndEndsWithItsEdgeCases(String page) throws IOException {
    String text = read(Path.of(page));

    assertThat(text.lines().limit(12)).anyMatch(line -> line.startsWith("```"));
    assertThat(all("(?m)^## (.*)", text)).endsWith("Edge cases");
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
            Key.ALL.stream().map(DocsTest::asInTheManual).toList());
  }

  @Test
  void everyKeyIsAmongAll() throws IllegalAccessException {
    List<Key<?>> constants = new ArrayList<>();
    for (Field field : Key.class.getFields()) {
      if (field.get(null) instanceof Key<?> key) {
        constants.add(key);
      }
    }
    assertThat(Key.ALL).containsExactlyInAnyOrderElementsOf(constants);
  }

  @Test
  void settingsPageHasTheRealDefaults() throws IOException, BadValue {
    String page = read(Path.of("docs/settings.md"));
    for (Key<?> key : Key.ALL) {
      if (key.scope() != Key.Scope.METHOD) {
        String row = "\\| `" + Pattern.quote(asInTheManual(key)) + "` \\| ?`?([^|`]*)`? \\|";
        assertThat(key.format().parse(all(row, page).findFirst().orElseThrow()))
            .as(key.name())
            .isEqualTo(key.fallback());
      }
    }
  }

  /** This covers every module: what its messages, its Javadoc and its pages tell users to set. */
  @Test
  void everyKeyAndCodeThatIsMentionedHasItsRow() throws IOException {
    List<String> keys = new ArrayList<>(firstColumn("docs/settings.md", "cdi-async\\.[^`]+"));
    keys.addAll(firstColumn("docs/durable.md", "cdi-async\\.[^`]+"));
    Pattern known =
        Pattern.compile(
            String.join("|", keys)
                .replace(".", "\\.")
                .replaceAll("NAME|METHOD", "[^.]+")
                .replace("CLASS", ".+"));
    List<String> codes = firstColumn("docs/messages.md", "CDIASYNC-\\d+");

    for (Path file : Stream.concat(pages().stream(), Sources.published().stream()).toList()) {
      String text = read(file);
      assertThat(all("(?<![\\w/-])(cdi-async\\.(?!properties)[\\w.$-]+)", text))
          .as("keys in %s", file)
          .allMatch(key -> isKeyOrItsStart(known, key));
      assertThat(all("(CDIASYNC-\\d+)", text)).as("codes in %s", file).isSubsetOf(codes);
    }
  }

  /** A dot at the end closes a sentence. Of a group of keys, the part that they share will do. */
  private static boolean isKeyOrItsStart(Pattern keys, String text) {
    String key = text.replaceFirst("\\.$", "");
    Matcher start = keys.matcher(key + ".");
    return keys.matcher(key).matches() || (!start.matches() && start.hitEnd());
  }

  @Test
  void architecturePageNamesOnlyWhatIsInTheCode() throws IOException {
    Set<String> words = new HashSet<>();
    for (Path file : Sources.published()) {
      all("(\\w+)", read(file)).forEach(words::add);
    }
    String page = read(Path.of("docs/architecture.md"));

    assertThat(all("(?s)`+([^`]+)`+", page).flatMap(code -> all("\\b([A-Z][a-z]\\w+)", code)))
        .filteredOn(name -> !name.endsWith("Test") && !words.contains(name))
        .isEmpty();
  }

  private static String asInTheManual(Key<?> key) {
    return key.of(key.scope() == Key.Scope.METHOD ? "CLASS.METHOD" : "NAME");
  }

  private static Stream<String> all(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(found -> found.group(1));
  }

  private static List<String> firstColumn(String page, String cell) throws IOException {
    return all("(?m)^\\| `?(" + cell + ")`? \\|", read(Path.of(page))).toList();
  }

  private static String read(Path file) throws IOException {
    return Files.readString(ROOT.resolve(file));
  }

  private static List<String> lines(String code) {
    return code.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }
}
