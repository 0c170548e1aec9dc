package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.internal.call.EarlierFailure;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The column {@code failures}: a line for each of the last failed attempts, with its number, time
 * and error.
 */
final class FailureLines {
  private static final Pattern LINE = Pattern.compile("([0-9]{1,9}) ([0-9]{1,15}) (.*)");

  private FailureLines() {}

  /** The row's column after the attempt that has just ended in the given error. */
  static String add(ClaimedRow row, String error) {
    List<String> lines =
        new ArrayList<>(Objects.requireNonNullElse(row.failures(), "").lines().toList());
    lines.add(
        (row.earlierAttempts() + 1L)
            + " "
            + System.currentTimeMillis()
            + " "
            + Sql.fit(error, 300).replaceAll("\\R", " "));
    return String.join(
        "\n", lines.subList(Math.max(0, lines.size() - EarlierFailure.KEPT), lines.size()));
  }

  static List<CallInfo.Failure> read(@Nullable String column) {
    return Objects.requireNonNullElse(column, "")
        .lines()
        .map(LINE::matcher)
        .filter(Matcher::matches)
        .map(
            line ->
                new CallInfo.Failure(
                    Integer.parseInt(line.group(1)),
                    Instant.ofEpochMilli(Long.parseLong(line.group(2))),
                    line.group(3)))
        .toList();
  }
}
