package io.github.cdiasync.extension.internal.resolve;

import io.github.cdiasync.extension.internal.executors.ExecutorChoice;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.BadValue;
import io.github.cdiasync.extension.internal.settings.Format;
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
public record Options(
    Optional<ExecutorChoice> executor,
    boolean afterCommit,
    int maxConcurrency,
    boolean sharesLimit,
    Optional<Duration> startTimeout,
    Optional<Duration> timeout) {

  public static Options of(Declaration declared, Settings settings, Report report) {
    return new Reader(declared, settings, report).read();
  }

  /** All that the settings say about the method. */
  static List<Setting> overrides(Declaration declared, Settings settings) {
    Reader reader = new Reader(declared, settings, new Report());
    return Key.in(Key.Scope.METHOD).stream().flatMap(key -> reader.setting(key).stream()).toList();
  }

  private record Reader(Declaration declared, Settings settings, Report report) {

    Options read() {
      AsyncAnnotation asked = declared.annotation();
      // A placeholder's key is rightly set, also where an override takes its place.
      List.of(asked.executor(), asked.startTimeout(), asked.timeout())
          .forEach(settings::notePlaceholders);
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
                      fill(asked.executor())
                          .map(
                              name ->
                                  ExecutorChoice.of(name, asked.qualifier(), asked.qualifiers()))),
          afterCommit.orElse(asked.afterCommit()),
          ownLimit.orElseGet(
              () -> member(Key.MAX_CONCURRENCY, "maxConcurrency", "" + asked.maxConcurrency())),
          declared.classLevel() && ownLimit.isEmpty(),
          override(Key.START_TIMEOUT)
              .orElseGet(() -> member(Key.START_TIMEOUT, "startTimeout", asked.startTimeout())),
          override(Key.TIMEOUT).orElseGet(() -> member(Key.TIMEOUT, "timeout", asked.timeout())));
    }

    private void checkAfterCommit() {
      if (!declared.annotation().afterCommit()
          && declared.classAnnotation().filter(AsyncAnnotation::afterCommit).isPresent()) {
        report.add(
            Code.AFTER_COMMIT_DROPPED,
            declared.subject(),
            "its own annotation is used in place of its class's, so it does not wait for the commit",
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
      String text = fill(written).orElse(null);
      if (text == null) {
        return key.fallback();
      }
      boolean filled = written.contains("${");
      String value =
          ("its " + name + ", " + Names.quote(text))
              + (filled ? " (from " + Names.quote(written) + "), " : ", ");
      try {
        T parsed = key.format().parse(text);
        key.format()
            .ambiguity(text)
            .ifPresent(
                doubt ->
                    report.add(
                        Code.AMBIGUOUS_VALUE,
                        declared.subject(),
                        value + doubt.why(),
                        doubt.fix()));
        return parsed;
      } catch (BadValue bad) {
        // A placeholder whose key is left empty takes its default, or fails if it has none.
        String fix =
            filled && bad.fix().equals(Format.LEAVE_EMPTY)
                ? "For no limit, set " + key.of(owners().get(0)) + " to an empty value"
                : bad.fix();
        report.add(Code.BAD_VALUE, declared.subject(), value + bad.why(), fix);
        return key.fallback();
      }
    }
  }
}
