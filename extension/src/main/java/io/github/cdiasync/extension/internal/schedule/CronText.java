package io.github.cdiasync.extension.internal.schedule;

import io.github.cdiasync.extension.internal.settings.BadValue;
import io.github.cdiasync.internal.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Turns a cron expression as people write it into the six fields that the parser takes. It refuses
 * what that parser would read in another way than was meant.
 */
final class CronText {
  static final String FIX =
      "Write second (optional), minute, hour, day, month and weekday, as in '0 30 2 * * MON-FRI'";

  private static final int WEEKDAY = 5;
  private static final int[] SIZES = {60, 60, 24, 31, 12, 7};
  private static final int[] FIRSTS = {0, 0, 0, 1, 1, 0};
  private static final Pattern STEP = Pattern.compile("([^/-]*)(?:-([^/]*))?/(\\d{1,9})");
  private static final List<String> MONTHS =
      List.of("JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" "));
  private static final List<String> WEEKDAYS = List.of("SUN MON TUE WED THU FRI SAT".split(" "));
  private static final Map<String, String> NAMED =
      Map.of(
          "@HOURLY", "0 * * * *",
          "@DAILY", "0 0 * * *",
          "@MIDNIGHT", "0 0 * * *",
          "@WEEKLY", "0 0 * * SUN",
          "@MONTHLY", "0 0 1 * *",
          "@YEARLY", "0 0 1 1 *",
          "@ANNUALLY", "0 0 1 1 *");

  private CronText() {}

  static List<String> fields(String text) throws BadValue {
    String upper = text.toUpperCase(Locale.ROOT);
    List<String> fields =
        new ArrayList<>(
            List.of(NAMED.getOrDefault(upper, upper).replaceAll("\\h*,\\h*", ",").split("\\h+")));
    if (fields.size() == 7 && fields.get(6).equals("*")) {
      fields.remove(6); // Quartz's year.
    } else if (fields.size() == 5) {
      fields.add(0, "0");
    }
    if (fields.size() != 6) {
      throw text.startsWith("@")
          ? new BadValue("is not a known name", "Write @hourly, @daily, @weekly or @monthly")
          : new BadValue("has " + fields.size() + " field(s), and not 5 or 6", FIX);
    }
    checkWeekdays(fields.get(WEEKDAY), text.contains("?"));
    for (int i = 0; i < fields.size(); i++) {
      List<String> items = new ArrayList<>();
      for (String item : fields.get(i).split(",", -1)) {
        items.add(i == WEEKDAY && item.equals("0-7") ? "*" : withPlainStep(item, i));
      }
      fields.set(i, String.join(",", items));
    }
    return fields;
  }

  private static void checkWeekdays(String field, boolean likeQuartz) throws BadValue {
    String fix = "Write the names of the weekdays, as in MON-FRI";
    if (field.matches(".*#(?![1-5](,|$)).*")) {
      throw new BadValue(
          "has a '#' that is not followed by 1 to 5", "Write FRI#2 for the second Friday");
    }
    String days = field.replaceAll("#\\d", "");
    if (days.matches(".*([89]|\\d\\d).*")) {
      throw new BadValue("has a weekday above 7", fix);
    }
    if (likeQuartz && days.matches(".*\\d.*")) {
      throw new BadValue(
          "has a weekday as a number beside '?', and 1 is Sunday in Quartz but Monday here", fix);
    }
  }

  /** The parser has no step within a range or among weekdays, and ignores one that is too large. */
  private static String withPlainStep(String item, int field) throws BadValue {
    Matcher parts = STEP.matcher(item);
    if (!parts.matches()) {
      return item.equals("?") ? "*" : item;
    }
    int size = SIZES[field];
    int step = Integer.parseInt(parts.group(3));
    if (step == 0 || step > size) {
      throw new BadValue(
          "has a step of " + step + " in a field with " + size + " values",
          "Use a step from 1 to " + size + ", or 'every' for a fixed rate");
    }
    if (parts.group(2) == null && field != WEEKDAY) {
      return item;
    }
    int first = parts.group(1).equals("*") ? 0 : number(parts.group(1), field);
    int last = parts.group(2) == null ? size - 1 : number(parts.group(2), field);
    int end = last < first ? last + size : last; // As in 22-4.
    return IntStream.iterate(first, value -> value <= end, value -> value + step)
        .mapToObj(value -> Integer.toString((value - FIRSTS[field]) % size + FIRSTS[field]))
        .distinct()
        .collect(Collectors.joining(","));
  }

  private static int number(String text, int field) throws BadValue {
    List<String> names = field == WEEKDAY ? WEEKDAYS : field == WEEKDAY - 1 ? MONTHS : List.of();
    int number =
        text.matches("\\d{1,2}") ? Integer.parseInt(text) : names.indexOf(text) + FIRSTS[field];
    int highest = field == WEEKDAY ? 7 : FIRSTS[field] + SIZES[field] - 1;
    if (number < FIRSTS[field] || number > highest) {
      throw new BadValue("has a bad field, " + Names.quote(text), FIX);
    }
    return number;
  }
}
