package io.github.cdiasync.internal.text;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The library's one logger. Messages go in whole, so no backend reads them as a pattern. It is a
 * {@code Logger} only so that the JDK skips it when it looks for the source of a message.
 */
public abstract class Log implements Logger {
  private static final Logger LOGGER = System.getLogger("io.github.cdiasync");

  private Log() {}

  public static boolean isDebugging() {
    return LOGGER.isLoggable(Level.DEBUG);
  }

  public static void debug(Supplier<String> message) {
    LOGGER.log(Level.DEBUG, message);
  }

  public static void debug(String message, Throwable cause) {
    write(Level.DEBUG, message, cause);
  }

  public static void info(String message) {
    write(Level.INFO, message, null);
  }

  public static void warn(String message) {
    write(Level.WARNING, message, null);
  }

  public static void warn(String message, @Nullable Throwable cause) {
    write(Level.WARNING, message, cause);
  }

  public static void error(String message, @Nullable Throwable cause) {
    write(Level.ERROR, message, cause);
  }

  /** Never throws: an exception that cannot be printed must not keep a call from ending. */
  public static void write(Level level, String message, @Nullable Throwable cause) {
    try {
      LOGGER.log(level, message, cause);
      if (level.getSeverity() >= Level.WARNING.getSeverity() && hasBeenDismantled()) {
        StringWriter trace = new StringWriter();
        if (cause != null) {
          cause.printStackTrace(new PrintWriter(trace));
        }
        System.err.print(level + ": " + message + System.lineSeparator() + trace);
      }
    } catch (Throwable unprintable) {
      writeBriefly(message, cause);
    }
  }

  private static void writeBriefly(String message, @Nullable Throwable cause) {
    try {
      System.err.println(message + (cause == null ? "" : ": " + cause.getClass().getName()));
    } catch (VirtualMachineError nothingLeftToTry) {
      // The caller still has a call to end.
    }
  }

  /** The JDK's logging removes its handlers as the JVM stops, just when calls are being cut off. */
  private static boolean hasBeenDismantled() {
    if (!LOGGER.getClass().getName().endsWith("JULWrapper")) {
      return false;
    }
    java.util.logging.Logger logger = java.util.logging.Logger.getLogger(LOGGER.getName());
    return Stream.iterate(logger, Objects::nonNull, java.util.logging.Logger::getParent)
            .allMatch(next -> next.getHandlers().length == 0)
        && isJvmStopping();
  }

  private static boolean isJvmStopping() {
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException stopping) {
      return true;
    }
  }
}
