package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.Mark;
import io.github.cdiasync.extension.internal.executors.ExecutorChoice;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.BadValue;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Placeholders;
import io.github.cdiasync.extension.internal.settings.Setting;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.text.Names;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a method asks for, with placeholders filled and the settings' overrides applied.
 *
 * @param executor empty if its name could not be worked out
 * @param sharesLimit whether {@code maxConcurrency} is the class's, and not the method's own
 */
record Options(
    Optional<ExecutorChoice> executor,
    boolean afterCommit,
    int maxConcurrency,
    boolean sharesLimit,
    Optional<Duration> startTimeout,
    Optional<Duration> timeout) {

  static Options of(Declaration declared, Settings settings, Report report) {
    return new Reader(declared, settings, report).read();
  }

  private record Reader(Declaration declared, Settings settings, Report report) {

    Options read() {
      Mark mark = declared.mark();
      Optional<Integer> ownLimit = override(Key.MAX_CONCURRENCY);
      Optional<Boolean> afterCommit = override(Key.AFTER_COMMIT);
      if (afterCommit.isEmpty()) {
        checkAfterCommit();
      }
      return new Options(
          setting(Key.EXECUTOR)
              .map(ExecutorChoice::from)
              .or(
                  () ->
                      fill(mark.executor())
                          .map(
                              name ->
                                  ExecutorChoice.of(name, mark.qualifier(), mark.qualifiers()))),
          afterCommit.orElse(mark.afterCommit()),
          ownLimit.orElseGet(
              () -> member(Key.MAX_CONCURRENCY, "maxConcurrency", "" + mark.maxConcurrency())),
          declared.classLevel() && ownLimit.isEmpty(),
          override(Key.START_TIMEOUT)
              .orElseGet(() -> member(Key.START_TIMEOUT, "startTimeout", mark.startTimeout())),
          override(Key.TIMEOUT).orElseGet(() -> member(Key.TIMEOUT, "timeout", mark.timeout())));
    }

    private void checkAfterCommit() {
      if (!declared.mark().afterCommit()
          && declared.classMark().filter(Mark::afterCommit).isPresent()) {
        report.add(
            Code.AFTER_COMMIT_DROPPED,
            declared.subject(),
            "its own annotation replaces its class's whole, so it does not wait for the commit",
            "Add afterCommit = true. If it is meant, move the method to another class or set "
                + Key.AFTER_COMMIT.of(owners().get(0))
                + "=false");
      }
    }

    /** A nested class may be written with a dollar sign or a dot. */
    private List<String> owners() {
      String owner = declared.beanClass().getName() + "." + declared.method().getName();
      return Stream.of(owner, owner.replace('$', '.')).distinct().toList();
    }

    /** An empty value takes a name or a time limit away, and leaves a flag or a number as it is. */
    private <T> Optional<T> override(Key<T> key) {
      boolean mayBeEmpty = key != Key.AFTER_COMMIT && key != Key.MAX_CONCURRENCY;
      return setting(key)
          .filter(setting -> mayBeEmpty || !setting.text().isEmpty())
          .flatMap(setting -> settings.parse(key, setting));
    }

    private Optional<Setting> setting(Key<?> key) {
      return owners().stream().flatMap(owner -> settings.find(key.of(owner)).stream()).findFirst();
    }

    private Optional<String> fill(String text) {
      return Placeholders.fill(text, settings, declared.subject(), report);
    }

    private <T> T member(Key<T> key, String name, String written) {
      Optional<String> text = fill(written);
      try {
        return text.isEmpty() ? key.fallback() : key.format().parse(text.get());
      } catch (BadValue bad) {
        String from = written.contains("${") ? " (from " + Names.quote(written) + ")" : "";
        report.add(
            Code.BAD_VALUE,
            declared.subject(),
            "its " + name + ", " + Names.quote(text.get()) + from + ", " + bad.why(),
            bad.fix());
        return key.fallback();
      }
    }
  }
}
