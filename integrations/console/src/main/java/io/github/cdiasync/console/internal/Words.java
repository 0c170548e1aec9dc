package io.github.cdiasync.console.internal;

import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.extension.internal.admin.MethodLoad;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Writes numbers, times and names for people. */
final class Words {
  private static final DateTimeFormatter EXACT =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private Words() {}

  /** A time, as the template {@code time} shows it. */
  record Time(String relative, String exact) {}

  static Time time(Instant time) {
    Duration since = Duration.between(time, Instant.now());
    String relative =
        since.abs().toSeconds() < 1
            ? "just now"
            : since.isNegative() ? "in " + duration(since.negated()) : duration(since) + " ago";
    return new Time(relative, EXACT.format(time));
  }

  static String duration(Duration time) {
    if (time.toDays() >= 2) {
      return number(time.toDays()) + " days";
    }
    if (time.toHours() >= 1) {
      return time.toHours() + " h " + time.toMinutesPart() + " min";
    }
    return time.toMinutes() >= 1 ? time.toMinutes() + " min" : time.toSeconds() + " s";
  }

  static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  /** Such as "1 call" or "2 calls". */
  static String count(long number, String noun) {
    return number(number) + " " + noun + (number == 1 ? "" : "s");
  }

  static String count(MethodLoad load, State state) {
    return number(load.count(state)) + (load.hasMore(state) ? "+" : "");
  }

  static String name(State state) {
    return state.name().charAt(0) + state.name().substring(1).toLowerCase(Locale.ROOT);
  }

  /** A method's name without its package. */
  static String brief(String method) {
    int parameters = method.indexOf('(');
    return parameters < 0
        ? method
        : method.substring(method.lastIndexOf('.', method.lastIndexOf('.', parameters) - 1) + 1);
  }
}
