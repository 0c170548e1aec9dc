package io.github.cdiasync.extension.internal.settings;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** At most {@code count} starts in any {@code window}. */
public record Rate(int count, Duration window) {
  private static final Pattern FORM = Pattern.compile("(?i)(\\d{1,9})\\h*(?:/|per\\h)\\h*(.+)");
  private static final String FIX = "Write a whole number for a time, such as 10/s, 100/m or 5/10s";

  /** Reads {@code 10/s}, {@code 10 / sec}, {@code 100 per minute} and {@code 5/10s}. */
  static Optional<Rate> parse(String text) throws BadValue {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new BadValue("is not a rate", FIX);
    }
    String time = parts.group(2);
    Duration window;
    try {
      window = Durations.parse(time.matches("\\p{L}+") ? "1" + time : time);
    } catch (BadValue bad) {
      throw new BadValue("has a time that " + bad.why(), FIX);
    }
    int count = Integer.parseInt(parts.group(1));
    if (count == 0 || window.isZero()) {
      throw new BadValue(
          count == 0 ? "would let no call start" : "has a time of zero",
          FIX + ". For no limit, leave it empty");
    }
    return Optional.of(new Rate(count, window));
  }
}
