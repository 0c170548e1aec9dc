package io.github.cdiasync.extension.support;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads from the log how many failures it accounts for, as an operator would. */
public final class LoggedCount {
  private static final Pattern SUMMARY = Pattern.compile("(\\d+) (more )?time\\(s\\)");

  private LoggedCount() {}

  /** The number that a summary gives, or else one. */
  public static long of(String message) {
    Matcher summary = SUMMARY.matcher(message);
    return summary.find() ? Long.parseLong(summary.group(1)) : 1;
  }
}
