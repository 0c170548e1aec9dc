package io.github.cdiasync.internal.text;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The library's one logger. Messages go in whole, so no backend reads them as a pattern. */
public final class Log {
  private static final Logger LOGGER = System.getLogger("io.github.cdiasync");

  private Log() {}

  public static void debug(Supplier<String> message) {
    LOGGER.log(Level.DEBUG, message);
  }

  public static void debug(String message, Throwable cause) {
    log(Level.DEBUG, message, cause);
  }

  public static void info(String message) {
    log(Level.INFO, message, null);
  }

  public static void warn(String message) {
    log(Level.WARNING, message, null);
  }

  public static void warn(String message, @Nullable Throwable cause) {
    log(Level.WARNING, message, cause);
  }

  public static void error(String message, @Nullable Throwable cause) {
    log(Level.ERROR, message, cause);
  }

  /** Never throws: an exception that cannot be printed must not keep a call from ending. */
  private static void log(Level level, String message, @Nullable Throwable cause) {
    try {
      LOGGER.log(level, message, cause);
    } catch (Throwable unprintable) {
      System.err.println(message + (cause == null ? "" : ": " + cause.getClass().getName()));
    }
  }
}
