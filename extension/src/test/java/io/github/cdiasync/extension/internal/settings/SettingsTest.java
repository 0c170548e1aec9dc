package io.github.cdiasync.extension.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Strictness;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  private static final String CLEAN =
      "cdi-async.strict=true\ncdi-async.default-executor=büro\ncdi-async.shutdown-timeout=30s\n";

  private final Report report = new Report();

  private Settings fromFile(byte[] bytes, Source... overriding) throws IOException {
    Source file = Source.of(SettingsFile.parse(bytes, "the file", report), "the file");
    return new Settings(
        Stream.concat(Stream.of(overriding), Stream.of(file)).toList(), List.of(file), report);
  }

  private Settings fromFile(String text, Source... overriding) throws IOException {
    return fromFile(text.getBytes(StandardCharsets.UTF_8), overriding);
  }

  private String problems(Settings settings) {
    settings.reportUnknownKeys(true);
    return report.failure(new WarningPolicy(Strictness.ALL, List.of())).orElse("");
  }

  static Stream<byte[]> asPeopleSaveIt() {
    String crlf = CLEAN.replace("\n", "\r\n");
    return Stream.of(
        CLEAN.getBytes(StandardCharsets.UTF_8),
        ("\uFEFF" + crlf).getBytes(StandardCharsets.UTF_8),
        ("\uFEFF# comment\r\n" + crlf).getBytes(StandardCharsets.UTF_16LE),
        ("\uFEFF" + crlf).getBytes(StandardCharsets.UTF_16BE),
        crlf.getBytes(StandardCharsets.UTF_16LE),
        crlf.getBytes(Charset.forName("windows-1252")),
        CLEAN.replace("\n", "\r").strip().getBytes(StandardCharsets.UTF_8),
        CLEAN
            .replace("\n", " \t\u00A0\n\n  ")
            .replace("=", "\u00A0= ")
            .replace("true", "TRUE")
            .replace("30s", "30 S")
            .getBytes(StandardCharsets.UTF_8),
        (CLEAN + CLEAN).getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @MethodSource("asPeopleSaveIt")
  void fileGivesTheSameResultHoweverItWasSaved(byte[] bytes) throws IOException {
    Settings settings = fromFile(bytes);

    assertThat(settings.get(Key.STRICT)).isEqualTo(Strictness.ORIGINAL);
    assertThat(settings.get(Key.DEFAULT_EXECUTOR)).isEqualTo("büro");
    assertThat(settings.get(Key.SHUTDOWN_TIMEOUT)).hasSeconds(30);
    assertThat(problems(settings)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "30s,30000",
    "30 s,30000",
    "500ms,500",
    "2m,120000",
    "1.5 minutes,90000",
    "1H,3600000",
    "1d,86400000",
    "PT30S,30000",
    "pt0.5s,500",
    "0s,0"
  })
  void durationsAreReadAsPeopleTypeThem(String text, long millis) throws BadValue {
    assertThat(Durations.parse(text)).hasMillis(millis);
  }

  @ParameterizedTest
  @ValueSource(strings = {"30", "s", "1m30s", "-5s", "PT-5S", "999999999999d", "P99999D", "1,5s"})
  void otherDurationsAreRefused(String text) {
    assertThatThrownBy(() -> Durations.parse(text)).isInstanceOf(BadValue.class);
  }

  @Test
  void earlierSourceWins() throws IOException {
    Settings settings =
        fromFile(
            "cdi-async.executor.a.max-threads=1\ncdi-async.executor.b.max-threads=1\ncdi-async.executor.c.max-threads=1",
            Source.of(Map.of("cdi-async.executor.a.max-threads", "3"), "a system property"),
            Source.environment(
                Map.of(
                    "CDI_ASYNC_EXECUTOR_A_MAX_THREADS",
                    "2",
                    "CDI_ASYNC_EXECUTOR_B_MAX_THREADS",
                    "2")));

    assertThat(Stream.of("a", "b", "c", "d").map(name -> settings.get(Key.MAX_THREADS, name)))
        .containsExactly(3, 2, 1, 32);
    assertThat(problems(settings)).isEmpty();
  }

  @Test
  void poolFromTheEnvironmentTakesTheSpellingInUse() throws IOException {
    Settings settings =
        fromFile(
            "",
            Source.environment(
                Map.of(
                    "CDI_ASYNC_EXECUTOR_MAIL_OUT_MAX_THREADS",
                    "2",
                    "CDI_ASYNC_EXECUTOR_BULK_QUEUE_SIZE",
                    "2",
                    "PATH",
                    "")));

    assertThat(settings.executorNames(() -> Set.of("Mail-Out", "other")))
        .containsExactly("Mail-Out", "bulk");
    assertThat(problems(settings)).isEmpty();
  }

  @Test
  void environmentMistakesAreToldInItsOwnSpelling() throws IOException {
    Settings settings =
        fromFile(
            "",
            Source.environment(
                Map.of("CDI_ASYNC_EXECUTOR_MAIL_MAX_THREAD", "2", "CDI_ASYNC_STRICT", "1")));

    assertThat(problems(settings))
        .contains(
            "(from environment variable CDI_ASYNC_STRICT)",
            "nearest known key is 'CDI_ASYNC_EXECUTOR_MAIL_MAX_THREADS'");
  }

  @ParameterizedTest
  @CsvSource({
    "executor.mail.max-threads=2, cdi-async.executor.mail.max-threads",
    "strict=true, cdi-async.strict",
    "cdi.async.strict=true, cdi-async.strict",
    "cdiasync.executor.mail.max-threads=2, cdi-async.executor.mail.max-threads",
    "CDIASYNC_EXECUTOR_MAIL_MAX_THREADS=2, CDI_ASYNC_EXECUTOR_MAIL_MAX_THREADS",
    "CDI-ASYNC.STRICT=true, cdi-async.strict"
  })
  void keyWithoutTheRightPrefixIsNoticed(String line, String meant) throws IOException {
    assertThat(problems(fromFile(line)))
        .contains("found 1 error", "CDIASYNC-207", "nearest known key is '" + meant + "'");
  }

  @Test
  void placeholderOfABeanThatATestLeavesOutIsNotReported() {
    Settings settings =
        new Settings(
            List.of(Source.of(Map.of("mail.limit", "1s"), "the file")),
            List.of(
                Source.of(Map.of(), "the test"), Source.of(Map.of("mail.limit", "1s"), "the file")),
            report);

    settings.reportUnknownKeys(false);
    assertThat(report.has(Code.UNREAD_SETTING)).isFalse();

    assertThat(problems(settings)).contains("CDIASYNC-219", "mail.limit");
  }

  @Test
  void keyOfAnotherModuleWithoutItsPrefixIsNoticedInAFileAndInATest() throws IOException {
    Settings inFile = fromFile("jms.consumers=2");
    Settings inTest = Settings.load(getClass().getClassLoader(), Map.of("jms.queue", "Q"), report);
    inFile.find("cdi-async.jms.consumers");
    inTest.find("cdi-async.jms.queue");
    inTest.reportUnknownKeys(true);

    assertThat(problems(inFile))
        .contains("key is 'cdi-async.jms.consumers'", "key is 'cdi-async.jms.queue'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -Dcdi-async.strict=true                | Leave out the -D
          cdi-asynch.executor.mail.max-threads=2 | nearest known key is 'cdi-async.executor.mail.max-threads'
          spring.task.execution.pool.max-size=8  | cdi-async.executor.default.max-threads
          %dev.cdi-async.strict=true             | only MicroProfile Config has profiles
          cdi-async:~  shutdown_timeout: 5s      | not YAML
          mail.timout=5s                         | nearest known key is 'mail.timeout'
          // a note                              | A comment begins with #
          ; a note                               | A comment begins with #
          """)
  void anyOtherKeyOfOurFileThatNothingReadsIsNoticed(String lines, String hint) throws IOException {
    Settings settings = fromFile(lines.replace('~', '\n') + "\nmail.pool=bulk");
    Placeholders.fill("${mail.pool} ${mail.timeout:1s}", settings, Subject.of("a method"), report);

    assertThat(problems(settings))
        .contains("CDIASYNC-219", hint)
        .doesNotContain("CDIASYNC-207", "setting 'mail.pool");
    assertThat(report.failure(new WarningPolicy(Strictness.ORIGINAL, List.of()))).isEmpty();
  }

  @Test
  void valueOfAKeyThatIsNotOursIsNotShown() throws IOException {
    Source variables = Source.environment(Map.of("DB_PASSWORD", "s3cret"));

    assertThat(problems(fromFile("db.password=s3cret", variables)))
        .contains("CDIASYNC-219 setting 'db.password' (from the file)")
        .doesNotContain("s3cret");
  }

  @Test
  void mistypedPrefixIsNoticedInASourceThatOthersShare() throws IOException {
    Source properties =
        Source.of(
            Map.of("cdi-asynch.jmx", "false", "cdi.other", "1", "app.jmx", "1"), "a property");
    Source variables = Source.environment(Map.of("CDI_ASNYC_STRICT", "all", "CDI_HOME", "/"));

    assertThat(problems(fromFile("", properties, variables)))
        .contains("found 2 errors", "CDIASYNC-219 setting 'cdi-asynch.jmx'", "'cdi-async.jmx'")
        .contains("CDIASYNC-219 setting 'CDI_ASNYC_STRICT'", "'CDI_ASYNC_STRICT'");
  }

  @Test
  void anyKeyOfOurFileInTheWrongFolderIsNoticed(@TempDir Path root) throws IOException {
    Files.writeString(root.resolve("cdi-async.properties"), "mail.timeout=5s");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {root.toUri().toURL()})) {
      assertThat(problems(Settings.load(loader, Map.of(), report)))
          .contains("CDIASYNC-219 setting 'mail.timeout'", "Move it to META-INF/");
    }
  }

  @Test
  void keySetTwiceDifferentlyIsAContradiction() throws IOException {
    assertThat(problems(fromFile("cdi-async.strict=true\ncdi-async.strict=false")))
        .contains(
            "CDIASYNC-109 setting 'cdi-async.strict=false' (from the file)",
            "also sets it to 'true'");
  }

  @Test
  void brokenEscapeIsReportedNotThrown() throws IOException {
    assertThat(problems(fromFile("folder=C:\\users")))
        .contains("CDIASYNC-109 the file", "Write a backslash as two");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cdi-async.properties",
        "application.properties",
        "META-INF/microprofile-config.properties"
      })
  void settingInAFileThatIsNotReadIsNoticed(String name, @TempDir Path root) throws IOException {
    Files.createDirectory(root.resolve("META-INF"));
    Files.writeString(
        root.resolve(name), "cdi-async.strict=true\ncdi-async.jmx=false\nport=1\nfolder=C:\\users");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {root.toUri().toURL()})) {
      assertThat(problems(Settings.load(loader, Map.of("cdi-async.jmx", "false"), report)))
          .contains(
              name.startsWith("cdi-async") ? "found 2 errors" : "found 1 error",
              "CDIASYNC-207 setting 'cdi-async.strict=true'",
              "/" + name + "): settings are not read from this file",
              "Fix: Move it to META-INF/cdi-async.properties");
    }
  }

  @Test
  void fileIsFoundOnTheClassPath(@TempDir Path root) throws IOException {
    Files.writeString(
        Files.createDirectory(root.resolve("META-INF")).resolve("cdi-async.properties"), CLEAN);
    try (URLClassLoader loader = new URLClassLoader(new URL[] {root.toUri().toURL()})) {
      Setting strict =
          Settings.load(loader, Map.of(), report).find("cdi-async.strict").orElseThrow();

      assertThat(strict.origin()).endsWith("/META-INF/cdi-async.properties");
    }
  }
}
