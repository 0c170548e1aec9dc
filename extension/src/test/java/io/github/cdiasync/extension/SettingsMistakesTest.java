package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings that are wrong, or would have no effect, are found at deployment. */
class SettingsMistakesTest {
  @RegisterExtension final App app = new App();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          shutdown-timeout             | 20       | has no unit, so it is ambiguous | Write 20s for seconds or 20ms
          shutdown-timeout             | -1s      | is negative                     | Write a duration
          strict                       | yes      | is neither true nor false       | Write true or false
          executor.default.max-threads | 0        | is less than 1                  | Write a whole number from 1
          executor.default.max-threads | 4 # few  | is not a number                 | Write a whole number from 1 to 2147483647, in digits alone. A comment needs
          request-context              | "false"  | is neither true nor false       | Write true or false. Leave out the quotation marks
          executor.default.queue-size  | 100,000  | is not a number                 | Write a whole number from 0
          executor.default.when-full   | block    | is neither wait nor reject      | Write wait or reject
          annotations                  | a.b.Nope | is not an annotation            | Give the full class name
          annotations                  | @Async   | is not a list of class names    | Write full names
          method.io.github.cdiasync.extension.support.Work.run.timeout | 5 weeks | has a unit that is not known | Write a duration
          """)
  void badValueNamesKeyValueOriginAndFix(String key, String value, String cause, String fix) {
    assertThat(app.set(key, value).failToStart(Work.class))
        .contains(
            "found 1 error:",
            "CDIASYNC-109 setting 'cdi-async." + key + "=" + value + "' (from the test)",
            cause,
            "Fix: " + fix);
  }

  @ApplicationScoped
  static class Timed {
    @Async(timeout = "${limit:30s}")
    void run() {}
  }

  private static final String TIMEOUT = "method." + Timed.class.getName() + ".run.timeout";

  @ParameterizedTest
  @ValueSource(strings = {"0", "0s", "0.0"})
  void timeoutOfZeroIsToldHowToHaveNoLimit(String zero) {
    assertThat(app.set(TIMEOUT, zero).failToStart(Timed.class))
        .contains("Fix: For no limit, leave it empty");

    app.set(TIMEOUT, "").start(Timed.class);
    assertThat(app.logs.warnings()).isEmpty();
  }

  /** Left empty, the placeholder would take its default, or fail if it had none. */
  @Test
  void zeroFromAPlaceholderIsToldOfTheOverride() {
    assertThat(app.setRaw("limit", "0").failToStart(Timed.class))
        .contains("Fix: For no limit, set cdi-async." + TIMEOUT + " to an empty value");

    app.set(TIMEOUT, "").start(Timed.class);
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void placeholderBehindAnotherOrBehindAnOverrideCountsAsRead() {
    app.setRaw("first", "1s").setRaw("second", "2s").start(TwoPlaceholders.class);

    assertThat(app.logs.warnings()).isEmpty();
  }

  @ApplicationScoped
  static class TwoPlaceholders {
    @Async(timeout = "${first:${second}}")
    void run() {}
  }

  @Test
  void zeroNeedsNoUnitWhereItIsAllowed() {
    assertThat(app.set("stall-after", "0").set("shutdown-timeout", "0").failToStart())
        .contains("found 1 error", "stall-after=0", "Write a duration above zero");
  }

  @ParameterizedTest
  @CsvSource({
    "cdi-async.shutdown-timeout, 30.000 ms, 30000ms, 30ms",
    "cdi-async.stall-after, 1.500s, 1500s, 1.5s",
    "limit, 1.125 s, 1125s, 1.1250s"
  })
  void dotBeforeThreeDigitsDrawsAWarningWithBothReadings(
      String key, String value, String thousands, String fraction) {
    app.setRaw(key, value).set("strict", "true").start(Timed.class).close();

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("CDIASYNC-220", value, "Write " + thousands, "or " + fraction + " ");
    app.set("strict", "all").setRaw(key, thousands).start(Timed.class).close();
    app.setRaw(key, fraction).start(Timed.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.500s", "1.5s", "1500.250ms", "PT1.500S"})
  void otherFractionsAreClear(String value) {
    app.set("shutdown-timeout", value).start(Work.class);

    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void badValueIsFoundThoughNothingUsesIt() {
    assertThat(app.set("executor.idle.virtual", "maybe").set("shutdown-timeout", "x").failToStart())
        .contains("2 errors and 1 warning");
  }

  @Test
  void poolSettingsThatABeanWouldShadowAreAnError() {
    assertThat(app.set("executor.reports.max-threads", "2").failToStart(Threads.Beans.class))
        .contains(
            "CDIASYNC-110",
            "cdi-async.executor.reports.max-threads=2",
            Threads.Beans.class.getName());
  }

  @Test
  void unknownExecutorFromAnOverrideNamesThatSetting() {
    String key = "method." + Work.class.getName() + ".run.executor";

    assertThat(app.set(key, "mial").failToStart(Work.class))
        .contains("CDIASYNC-104", "'mial' (setting 'cdi-async." + key + "=mial'");
  }

  @Test
  void sizeBesideAJndiNameIsAContradiction() {
    app.set("executor.default.jndi", "concurrent/x").set("executor.default.max-threads", "2");

    assertThat(app.failToStart(Work.class))
        .contains(
            "CDIASYNC-109 setting 'cdi-async.executor.default.max-threads=2'",
            "contradicts setting 'cdi-async.executor.default.jndi=concurrent/x'",
            "CDIASYNC-104");
  }

  @ParameterizedTest
  @CsvSource({
    "shutdown-timout, shutdown-timeout",
    "executor.mail.maxThreads, executor.mail.max-threads",
    "executors.default.queue-size, executor.default.queue-size",
    "method.io.github.cdiasync.extension.support.Work.rn.timeout, method.io.github.cdiasync.extension.support.Work.run.timeout"
  })
  void unknownKeyIsAWarningWithTheNearestKnownOne(String typed, String meant) {
    app.set(typed, "1s").start(Work.class);

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains(
            "CDIASYNC-207 setting 'cdi-async." + typed + "=1s'",
            "nearest known key is 'cdi-async." + meant + "'");
  }

  @ParameterizedTest
  @CsvSource({
    "executor.mail.maxPoolSize, size is max-threads",
    "executor.mail.core-size, size is max-threads",
    "jms.consumers, need the jar cdi-async-jms"
  })
  void unknownKeyFromElsewhereIsToldWhatItNeeds(String typed, String hint) {
    app.set(typed, "1").start(Work.class);

    assertThat(app.logs.warnings()).singleElement().asString().contains("CDIASYNC-207", hint);
  }

  @Test
  void poolThatNothingUsesIsAWarningWithTheNearestName() {
    app.set("executor.defualt.max-threads", "2").start(Work.class);

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains(
            "CDIASYNC-208",
            "'defualt'",
            "cdi-async.default-executor, or",
            "nearest in use is 'default'");
  }

  @Test
  @org.junit.jupiter.api.condition.EnabledForJreRange(
      maxVersion = 20,
      disabledReason = "Java 21 has virtual threads")
  void virtualThreadsOnAnOldJavaFallBackWithAWarning() {
    app.set("executor.default.virtual", "true").start(Work.class);

    assertThat(resultOf(app.get(Work.class).supply(Work::thread))).isEqualTo("cdi-async-default-1");
    assertThat(app.logs.warnings()).singleElement().asString().contains("CDIASYNC-209", "Java 21");
  }

  @Test
  void systemPropertyIsReadAndNamedAsTheOrigin() {
    System.setProperty("cdi-async.call-sites", "on");
    try {
      assertThat(app.failToStart())
          .containsPattern("'cdi-async.call-sites=on' \\(from (a system property|.*SysProp)");
    } finally {
      System.clearProperty("cdi-async.call-sites");
    }
  }
}
