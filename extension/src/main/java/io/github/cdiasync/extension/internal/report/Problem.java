package io.github.cdiasync.extension.internal.report;

import java.util.Comparator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One mistake: its kind, where it is, why it is one, and what to do. The fix and the line number
 * are worked out only if the problem is shown, and the fix does not tell two problems apart.
 */
record Problem(Code code, Subject subject, String cause, Supplier<String> fix) {
  static final Comparator<Problem> ORDER =
      Comparator.comparing(Problem::code)
          .thenComparing(problem -> problem.subject.name())
          .thenComparing(Problem::cause);

  private static final int MAX_TEXT = 2000;

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Problem that
        && code == that.code
        && subject.equals(that.subject)
        && cause.equals(that.cause);
  }

  @Override
  public int hashCode() {
    return 31 * subject.name().hashCode() + cause.hashCode();
  }

  @Override
  public String toString() {
    Location location = subject.location();
    return summary()
        + ".\n    Fix: "
        + bounded(fix.get())
        + "."
        + (location == null ? "" : "\n    at " + location.frame());
  }

  String summary() {
    return code + " " + bounded(subject.name()) + ": " + bounded(cause);
  }

  /** Cuts out the middle, where a user's huge value would be, and keeps the sentence's ends. */
  private static String bounded(String text) {
    int excess = text.length() - MAX_TEXT;
    return excess <= 0
        ? text
        : text.substring(0, MAX_TEXT / 2)
            + "[... "
            + excess
            + " characters left out ...]"
            + text.substring(MAX_TEXT / 2 + excess);
  }
}
