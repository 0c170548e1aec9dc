package io.github.cdiasync.extension.internal.resolve;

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
import java.util.Optional;

/** Reads one option of a method: from the settings, or else from its annotation. */
record OptionReader(Declaration declared, Settings settings, Report report) {
  /** Reads an element of {@code Async}. */
  <T> T read(Key<T> key, String element) {
    return read(key, element, declared.annotation().element(element));
  }

  /** Reads an option that its annotation has written as given; empty text means the default. */
  <T> T read(Key<T> key, String element, String written) {
    settings.notePlaceholders(written); // Their keys are rightly set, also beside an override.
    Optional<Setting> setting = setting(key);
    if (setting.isPresent()) {
      return setting.get().text().isEmpty()
          ? key.fallback()
          : settings.parse(key, setting.get()).orElseGet(() -> parse(key, element, written));
    }
    return parse(key, element, written);
  }

  /** What the settings say about the option, if anything. */
  Optional<Setting> setting(Key<?> key) {
    String owner = owner();
    Optional<Setting> found = settings.find(key.of(owner));
    if (found.isEmpty() && owner.contains("$")) { // A nested class may be written with a dot.
      found = settings.find(key.of(owner.replace('$', '.')));
    }
    return found.isPresent() && found.get().text().isEmpty() && !mayBeEmpty(key)
        ? Optional.empty()
        : found;
  }

  /** An empty value takes a name or a time away, and leaves a choice or a number as it is. */
  private static boolean mayBeEmpty(Key<?> key) {
    return key != Key.AFTER_COMMIT
        && key != Key.MAX_CONCURRENCY
        && key != Key.WHEN_BUSY
        && !key.name().equals(Key.RETRY_ATTEMPTS.name());
  }

  /** The {@code CLASS.METHOD} of its settings. */
  String owner() {
    return declared.beanClass().getName() + "." + declared.method().getName();
  }

  /** Empty, and reported, if a placeholder has no value. */
  Optional<String> fill(String text) {
    return text.isEmpty()
        ? Optional.of("")
        : Placeholders.fill(text, settings, declared.subject(), report);
  }

  void fail(Code code, String cause, String fix) {
    report.add(code, declared.subject(), cause, fix);
  }

  private <T> T parse(Key<T> key, String element, String written) {
    String text = fill(written).orElse("");
    if (text.isEmpty()) {
      return key.fallback();
    }
    boolean filled = written.contains("${");
    String value =
        ("its " + element + ", " + Names.quote(text))
            + (filled ? " (from " + Names.quote(written) + "), " : ", ");
    try {
      T parsed = key.format().parse(text);
      key.format()
          .ambiguity(text)
          .ifPresent(doubt -> fail(Code.AMBIGUOUS_VALUE, value + doubt.why(), doubt.fix()));
      return parsed;
    } catch (BadValue bad) {
      // A placeholder whose key is left empty takes its default, or fails if it has none.
      String fix =
          filled && bad.fix().equals(Format.LEAVE_EMPTY)
              ? "For no limit, set " + key.of(owner()) + " to an empty value"
              : bad.fix();
      fail(Code.BAD_VALUE, value + bad.why(), fix);
      return key.fallback();
    }
  }
}
