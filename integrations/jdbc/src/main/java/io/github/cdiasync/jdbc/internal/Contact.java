package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.internal.time.Deadline;
import java.time.Duration;

/**
 * Knows whether this node has been in contact with the database. No node can send heartbeats during
 * an outage, so after one, each gets a whole {@code node-timeout} before its calls are taken.
 */
final class Contact {
  private final Duration nodeTimeout;
  private final Database database;
  private Deadline nextProbe = Deadline.after(Duration.ZERO);
  private volatile Deadline lost;
  private volatile Deadline recovered = Deadline.after(Duration.ZERO);

  Contact(Database database, Duration nodeTimeout) {
    this.database = database;
    this.nodeTimeout = nodeTimeout;
    this.lost = Deadline.after(nodeTimeout.dividedBy(2));
  }

  /** Throws if the database would refuse a heartbeat. Only one thread calls this. */
  void check() {
    if (!nextProbe.passed()) {
      return;
    }
    database.probe();
    nextProbe = Deadline.after(nodeTimeout.dividedBy(6));
    if (lost.passed()) {
      recovered = Deadline.after(nodeTimeout);
    }
    lost = Deadline.after(nodeTimeout.dividedBy(2));
  }

  /** Whether an old heartbeat shows that its node is silent, and not that the database was. */
  boolean isSteady() {
    return !lost.passed() && recovered.passed();
  }
}
