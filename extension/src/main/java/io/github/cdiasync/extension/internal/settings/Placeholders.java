package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.internal.text.Names;
import java.util.Optional;

/** Fills <code>${key}</code> and <code>${key:default}</code> from the settings. */
public final class Placeholders {
  private Placeholders() {}

  /** The trimmed text with its placeholders filled; empty, and reported, if one has no value. */
  public static Optional<String> fill(
      String text, Settings settings, Subject subject, Report report) {
    StringBuilder filled = new StringBuilder();
    int from = 0;
    for (int start = text.indexOf("${"); start >= 0; start = text.indexOf("${", from)) {
      int end = closingBrace(text, start);
      if (end < 0) {
        report.add(
            Code.BAD_VALUE,
            subject,
            Names.quote(text) + " has a placeholder that is never closed",
            "Write ${key} or ${key:default}");
        return Optional.empty();
      }
      Optional<String> value = valueOf(text.substring(start + 2, end), settings, subject, report);
      if (value.isEmpty()) {
        return value;
      }
      filled.append(text, from, start).append(value.get());
      from = end + 1;
    }
    return Optional.of(Setting.trim(filled.append(text.substring(from)).toString()));
  }

  private static int closingBrace(String text, int start) {
    int depth = 0;
    for (int i = start; i < text.length(); i++) {
      if (text.charAt(i) == '{') {
        depth++;
      } else if (text.charAt(i) == '}' && --depth == 0) {
        return i;
      }
    }
    return -1;
  }

  private static Optional<String> valueOf(
      String placeholder, Settings settings, Subject subject, Report report) {
    String[] keyAndDefault = placeholder.split(":", 2);
    String key = Setting.trim(keyAndDefault[0]);
    Optional<String> value = settings.find(key).map(Setting::text).filter(text -> !text.isEmpty());
    if (value.isPresent()) {
      return value;
    }
    if (keyAndDefault.length == 2) {
      return fill(keyAndDefault[1], settings, subject, report);
    }
    report.add(
        Code.MISSING_PLACEHOLDER,
        subject,
        "the placeholder " + Names.quote("${" + key + "}") + " has no value",
        "Set " + Names.quote(key) + ", or give a default, as in ${key:default}");
    return Optional.empty();
  }
}
