package io.github.cdiasync.internal.text;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Writes names the same way in every message. Nothing here sees an argument's value. */
public final class Names {
  private static final int LONGEST_BRIEF = 200;

  private Names() {}

  /** Such as {@code com.example.Mailer.send(Order)}. */
  public static String method(Class<?> beanClass, Method method) {
    return Arrays.stream(method.getParameterTypes())
        .map(Class::getSimpleName)
        .collect(Collectors.joining(", ", beanClass.getName() + "." + method.getName() + "(", ")"));
  }

  /** Such as {@code com.example.Mailer.send(Order) on executor 'mail'}. */
  public static String call(Class<?> beanClass, Method method, String executorName) {
    return method(beanClass, method) + " on executor " + quote(executorName);
  }

  /** Quotes a user's text, showing characters that would break a log line or be invisible. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean hidden =
          Character.isISOControl(c)
              || Character.getType(c) == Character.FORMAT
              || (Character.isSpaceChar(c) && c != ' ');
      quoted.append(hidden ? String.format("\\u%04x", (int) c) : String.valueOf(c));
    }
    return quoted.append('\'').toString();
  }

  /** A duration as a user would write it in a setting. */
  public static String duration(Duration duration) {
    long millis = duration.toMillis();
    return millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
  }

  /** An exception's class and message, on one line. */
  public static String failure(Throwable failure) {
    try {
      return quote(failure.toString());
    } catch (RuntimeException unprintable) {
      return failure.getClass().getName();
    }
  }

  /** The start of that line, with no quotation marks. */
  public static String brief(Throwable failure) {
    String line = failure(failure);
    int quotes = line.startsWith("'") ? 1 : 0;
    return line.substring(quotes, Math.min(line.length() - quotes, LONGEST_BRIEF));
  }

  public static String stackTrace(Throwable failure) {
    StringWriter trace = new StringWriter();
    try {
      failure.printStackTrace(new PrintWriter(trace));
    } catch (RuntimeException unprintable) {
      trace.append(failure.getClass().getName());
    }
    return trace.toString();
  }
}
