package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.internal.time.Deadline;
import java.time.Duration;

/**
 * Knows whether this node has been in contact with the database. No node can send heartbeats during
 * an outage, so after one, each gets a whole {@code node-timeout} before its calls are taken.
 */
final class Contact {
  private final Duration nodeTimeout;
  private volatile Deadline lost;
  private volatile Deadline recovered = Deadline.after(Duration.ZERO);

  Contact(Duration nodeTimeout) {
    this.nodeTimeout = nodeTimeout;
    this.lost = Deadline.after(nodeTimeout.dividedBy(2));
  }

  /** The database has answered. Only one thread calls this. */
  void made() {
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
