package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.internal.text.Names;
import java.util.regex.Pattern;

/**
 * A key with its text, and where that came from.
 *
 * @param fromConfig whether it came through MicroProfile Config, which has more words for a flag
 */
public record Setting(String key, String text, String origin, boolean fromConfig) {
  private static final Pattern MARGINS = Pattern.compile("^[\\h\\v\\p{Cf}]+|[\\h\\v\\p{Cf}]+$");

  public Setting {
    text = trim(text);
  }

  public Setting(String key, String text, String origin) {
    this(key, text, origin, false);
  }

  /** The text, with MicroProfile Config's other words for a flag as true or false. */
  String asFlag() {
    if (fromConfig && text.matches("(?i)1|y|yes|on")) {
      return "true";
    }
    return fromConfig && text.matches("(?i)0|n|no|off") ? "false" : text;
  }

  /** Removes blanks from both ends, also those that come with text pasted from a web page. */
  public static String trim(String text) {
    return MARGINS.matcher(text).replaceAll("");
  }

  /** The key as an environment variable. */
  static String environmentName(String key) {
    char[] name = key.toCharArray(); // With no regular expression, since every lookup needs it.
    for (int i = 0; i < name.length; i++) {
      name[i] =
          name[i] < 128 && Character.isLetterOrDigit(name[i])
              ? Character.toUpperCase(name[i])
              : '_';
    }
    return new String(name);
  }

  public Subject subject() {
    return Subject.of(toString());
  }

  /** For a key that is not ours, whose value may be a secret. */
  Subject subjectWithoutValue() {
    return Subject.of("setting " + Names.quote(key) + " (from " + origin + ")");
  }

  @Override
  public String toString() {
    return "setting " + Names.quote(key + "=" + text) + " (from " + origin + ")";
  }
}
