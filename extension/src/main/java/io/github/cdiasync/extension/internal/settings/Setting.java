package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.internal.text.Names;
import java.util.Locale;
import java.util.regex.Pattern;

/** A key with its text, and where that came from. */
public record Setting(String key, String text, String origin) {
  private static final Pattern MARGINS = Pattern.compile("^[\\h\\v\\p{Cf}]+|[\\h\\v\\p{Cf}]+$");

  public Setting {
    text = trim(text);
  }

  /** Removes blanks from both ends, also those that come with text pasted from a web page. */
  public static String trim(String text) {
    return MARGINS.matcher(text).replaceAll("");
  }

  /** The key as an environment variable. */
  static String environmentName(String key) {
    return key.replaceAll("[^A-Za-z0-9]", "_").toUpperCase(Locale.ROOT);
  }

  public Subject subject() {
    return Subject.of(toString());
  }

  @Override
  public String toString() {
    return "setting " + Names.quote(key + "=" + text) + " (from " + origin + ")";
  }
}
