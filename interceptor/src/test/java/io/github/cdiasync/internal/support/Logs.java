package io.github.cdiasync.internal.support;

import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** What the library logs during a test. */
public final class Logs extends Handler {
  private final Logger logger = Logger.getLogger("io.github.cdiasync");
  private final Queue<LogRecord> records = new ConcurrentLinkedQueue<>();

  void attach() {
    logger.setLevel(Level.FINE);
    logger.setUseParentHandlers(false);
    logger.addHandler(this);
  }

  void detach() {
    logger.removeHandler(this);
    logger.setUseParentHandlers(true);
    logger.setLevel(null);
  }

  public List<String> warnings() {
    return at(Level.WARNING).map(LogRecord::getMessage).toList();
  }

  public List<String> errors() {
    return at(Level.SEVERE).map(LogRecord::getMessage).toList();
  }

  /** The exceptions that were logged at a level. */
  public List<Throwable> causes(Level level) {
    return at(level).map(LogRecord::getThrown).filter(Objects::nonNull).toList();
  }

  private Stream<LogRecord> at(Level level) {
    return records.stream().filter(record -> record.getLevel().equals(level));
  }

  @Override
  public void publish(LogRecord record) {
    records.add(record);
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
