package io.github.cdiasync.extension.support;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** What the library logs during a test. */
public final class Logs extends Handler {
  private final Logger logger = Logger.getLogger("io.github.cdiasync");
  private final Queue<LogRecord> records = new ConcurrentLinkedQueue<>();

  void attach() {
    logger.setLevel(Level.FINE);
    logger.addHandler(this);
  }

  void detach() {
    logger.removeHandler(this);
  }

  public List<LogRecord> at(Level level) {
    return records.stream().filter(record -> record.getLevel().equals(level)).toList();
  }

  public List<String> messages(Level level) {
    return at(level).stream().map(LogRecord::getMessage).toList();
  }

  public List<String> warnings() {
    return messages(Level.WARNING);
  }

  public List<LogRecord> errors() {
    return at(Level.SEVERE);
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
