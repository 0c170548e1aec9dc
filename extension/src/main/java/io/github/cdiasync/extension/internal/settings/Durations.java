package io.github.cdiasync.extension.internal.settings;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code 30s}, {@code 30 s}, {@code 1.5 minutes} and ISO-8601's {@code PT30S}. */
final class Durations {
  private static final Pattern SIMPLE = Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?)\\h*(\\p{L}*)");
  private static final Pattern GROUPED = Pattern.compile("([1-9]\\d{0,2}\\.\\d{3})\\h*(\\p{L}+)");
  private static final Duration LONGEST = Duration.ofDays(36_500);
  private static final String FIX = "Write a duration such as 500ms, 30s, 2m, 1h or PT30S";

  private Durations() {}

  /** A format of durations, which doubts a dot that may stand between thousands. */
  static <T> Format<T> format(Format<T> reader) {
    return new Format<>() {
      @Override
      public T parse(String text) throws BadValue {
        return reader.parse(text);
      }

      @Override
      public Optional<BadValue> ambiguity(String text) {
        Matcher grouped = GROUPED.matcher(text);
        return grouped.matches()
            ? Optional.of(twoReadings(grouped.group(1), grouped.group(2)))
            : Optional.empty();
      }
    };
  }

  private static BadValue twoReadings(String number, String unit) {
    String fraction =
        number.endsWith("0")
            ? new BigDecimal(number).stripTrailingZeros().toPlainString()
            : number + "0";
    return new BadValue(
        "is read with a decimal point, but its dot may be meant to separate thousands",
        ("Write " + number.replace(".", "") + unit + " for thousands,")
            + (" or " + fraction + unit + " for the value that is used now"));
  }

  static Duration parse(String text) throws BadValue {
    if (text.matches("0+(\\.0+)?")) {
      return Duration.ZERO; // The same in every unit.
    }
    Matcher simple = SIMPLE.matcher(text);
    Duration duration;
    try {
      duration =
          simple.matches() ? withUnit(simple.group(1), simple.group(2)) : Duration.parse(text);
    } catch (DateTimeParseException e) {
      throw new BadValue(text.startsWith("-") ? "is negative" : "is not a duration", FIX);
    } catch (ArithmeticException overflow) {
      duration = LONGEST.plusDays(1);
    }
    if (duration.isNegative()) {
      throw new BadValue("is negative", FIX);
    }
    if (duration.compareTo(LONGEST) > 0) {
      throw new BadValue("is longer than 100 years", FIX);
    }
    return duration;
  }

  private static Duration withUnit(String number, String unitName) throws BadValue {
    TimeUnit unit =
        switch (unitName.toLowerCase(Locale.ROOT)) {
          case "ms", "milli", "millis", "millisecond", "milliseconds" -> TimeUnit.MILLISECONDS;
          case "s", "sec", "secs", "second", "seconds" -> TimeUnit.SECONDS;
          case "m", "min", "mins", "minute", "minutes" -> TimeUnit.MINUTES;
          case "h", "hr", "hrs", "hour", "hours" -> TimeUnit.HOURS;
          case "d", "day", "days" -> TimeUnit.DAYS;
          case "" ->
              throw new BadValue(
                  "has no unit, so it is ambiguous",
                  "Write " + number + "s for seconds or " + number + "ms for milliseconds");
          default -> throw new BadValue("has a unit that is not known", FIX);
        };
    BigDecimal nanos = new BigDecimal(number).multiply(BigDecimal.valueOf(unit.toNanos(1)));
    return Duration.ofNanos(nanos.toBigInteger().longValueExact());
  }
}
