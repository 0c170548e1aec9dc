package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.report.Nearest;
import io.github.cdiasync.extension.internal.report.Strictness;
import io.github.cdiasync.internal.text.Names;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Turns the trimmed text of a setting or an annotation member into a value. */
@FunctionalInterface
public interface Format<T> {
  /** The advice for a time limit of zero. */
  String LEAVE_EMPTY = "For no limit, leave it empty";

  Format<String> TEXT = text -> text;
  Format<Boolean> FLAG = either("true", "false");
  Format<Duration> DURATION = Durations.format(Durations::parse);

  Format<Duration> POSITIVE_DURATION =
      Durations.format(
          text -> {
            Duration duration = Durations.parse(text);
            if (duration.isZero()) {
              throw new BadValue("is zero", "Write a duration above zero, such as 30s");
            }
            return duration;
          });

  /** A duration above zero, or nothing for no limit. */
  Format<Optional<Duration>> TIME_LIMIT =
      Durations.format(
          text -> {
            if (text.isEmpty()) {
              return Optional.empty();
            }
            Duration limit = Durations.parse(text);
            if (limit.isZero()) {
              throw new BadValue("would fail every call at once", LEAVE_EMPTY);
            }
            return Optional.of(limit);
          });

  Format<List<String>> CLASS_NAMES =
      text -> {
        List<String> names = items(text);
        if (!names.stream().allMatch(n -> n.matches("[\\p{javaJavaIdentifierPart}.]+"))) {
          throw new BadValue(
              "is not a list of class names", "Write full names with commas between, and no @");
        }
        return names;
      };

  Format<Strictness> STRICTNESS =
      text -> {
        if (text.equalsIgnoreCase(Strictness.ALL.toString())) {
          return Strictness.ALL;
        }
        try {
          return FLAG.parse(text) ? Strictness.ORIGINAL : Strictness.NONE;
        } catch (BadValue bad) {
          throw new BadValue(bad.why() + " nor all", bad.fix() + ", or all for every warning");
        }
      };

  Format<Async.WhenBusy> WHEN_BUSY =
      text -> {
        for (Async.WhenBusy choice : Async.WhenBusy.values()) {
          if (choice.name().equalsIgnoreCase(text)) {
            return choice;
          }
        }
        throw new BadValue("is not a choice of whenBusy", "Write queue, replace or skip");
      };

  Format<Optional<ZoneId>> ZONE =
      text -> {
        try {
          return Optional.of(ZoneId.of(text));
        } catch (DateTimeException unknown) {
          String nearest = Nearest.to(text, ZoneId.getAvailableZoneIds()).orElseThrow();
          throw new BadValue(
              "is not a time zone",
              "Write a name such as Europe/Berlin or UTC. The nearest is " + Names.quote(nearest));
        }
      };

  T parse(String text) throws BadValue;

  /** Why a text that {@link #parse} accepts may not mean what its author meant. */
  default Optional<BadValue> ambiguity(String text) {
    return Optional.empty();
  }

  /** The trimmed items of a list with commas between. */
  static List<String> items(String text) {
    return Arrays.stream(text.split(",")).map(Setting::trim).filter(n -> !n.isEmpty()).toList();
  }

  static Format<Boolean> either(String yes, String no) {
    return text -> {
      if (!text.equalsIgnoreCase(yes) && !text.equalsIgnoreCase(no)) {
        throw new BadValue("is neither " + yes + " nor " + no, "Write " + yes + " or " + no);
      }
      return text.equalsIgnoreCase(yes);
    };
  }

  static Format<Integer> atLeast(int least) {
    return text -> {
      String fix =
          "Write a whole number from " + least + " to " + Integer.MAX_VALUE + ", in digits alone";
      try {
        int number = Integer.parseInt(text);
        if (number < least) {
          throw new BadValue("is less than " + least, fix);
        }
        return number;
      } catch (NumberFormatException e) {
        throw new BadValue("is not a number that can be used here", fix);
      }
    };
  }
}
