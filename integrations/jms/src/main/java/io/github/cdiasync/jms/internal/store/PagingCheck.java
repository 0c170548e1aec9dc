package io.github.cdiasync.jms.internal.store;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.jms.internal.broker.Broker;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Warns once of a call that waits while its consumer is idle. Artemis offers a consumer only the
 * messages that it has in memory, but shows a browser the paged ones too. For one consumer thread.
 */
final class PagingCheck {
  private final Broker broker;
  private final String selector;
  private final Duration interval;
  private final WarningPolicy policy;
  private Deadline nextCheck;
  private Optional<Broker.Waiting> lastSeen = Optional.empty();
  private boolean warned;

  PagingCheck(Broker broker, String selector, Settings settings) {
    this.broker = broker;
    this.selector = selector;
    this.interval = settings.get(Key.STALL_AFTER).dividedBy(2);
    this.policy = settings.warningPolicy().lenient();
    this.nextCheck = Deadline.after(interval);
  }

  /** The consumer has asked for a message, and has got one or not. */
  void received(boolean gotOne) {
    if (gotOne) {
      restart(Optional.empty());
    } else if (!warned && nextCheck.passed()) {
      Optional<Broker.Waiting> first = broker.firstWaiting(selector, List.of());
      first.filter(waiting -> first.equals(lastSeen)).ifPresent(this::warn);
      restart(first);
    }
  }

  private void restart(Optional<Broker.Waiting> seen) {
    lastSeen = seen;
    nextCheck = Deadline.after(interval);
  }

  private void warn(Broker.Waiting call) {
    warned = true;
    Report report = new Report();
    report.add(
        Code.LIMITED_BROKER,
        Subject.of(Broker.SUBJECT),
        ("a call of " + Names.quote(call.method()) + " waits although its consumer is idle.")
            + " The broker has paged it to disk behind the calls of a busy executor",
        "Raise the queue's max-read-page-bytes in the broker, so that it can read the whole backlog");
    report.logWarnings(policy);
  }
}
