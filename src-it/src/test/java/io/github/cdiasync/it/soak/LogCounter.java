package io.github.cdiasync.it.soak;

import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.regex.Pattern;

/** Counts the library's log in place of writing gigabytes of it. An unplanned line is a fault. */
final class LogCounter extends Handler {
  static final String OBSERVER_THREW = "observers that threw";
  static final String OBSERVER_LOGGED = "observers' failures logged";

  /** The short forms of a failure, which is counted where it is logged in full. */
  private static final Pattern REPEAT =
      Pattern.compile("This happened \\d+ more time.*|.*failed.*: '.*'");

  private final Logger logger = Logger.getLogger("io.github.cdiasync");
  private final Books books;

  LogCounter(Books books) {
    this.books = books;
  }

  void open() {
    logger.setLevel(Level.FINE); // Only this level has each of many equal failures in full.
    logger.addHandler(this);
    logger.setUseParentHandlers(false);
  }

  @Override
  public void publish(LogRecord line) {
    String text = line.getMessage();
    if (line.getThrown() == null && REPEAT.matcher(text).matches()) {
      return;
    }
    if (text.startsWith("An observer of AsyncFailure failed")) {
      books.count(OBSERVER_LOGGED);
    } else if (text.endsWith(" failed")) {
      if (line.getThrown() instanceof Ticket.Planned planned) {
        planned.ticket.timesLogged.incrementAndGet();
      } else if (line.getThrown() instanceof Ticket.PlannedError planned) {
        planned.ticket.timesLogged.incrementAndGet();
      }
    } else if (line.getLevel().intValue() > Level.FINE.intValue()
        && !text.contains("failed after it had timed out, been cancelled")
        && !text.startsWith("Shutdown cut off")) {
      books.fault("Logged: " + text + ": " + line.getThrown());
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    logger.setUseParentHandlers(true);
    logger.removeHandler(this);
    logger.setLevel(null);
  }
}
