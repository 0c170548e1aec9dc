package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Deadline;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.QueueBrowser;
import jakarta.jms.Session;
import java.time.Duration;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;

/**
 * Warns once of a call that waits while its consumer is idle. Artemis offers a consumer only the
 * messages that it has in memory, but shows a browser the paged ones too.
 */
final class PagingCheck implements Inbox {
  private final Inbox inbox;
  private final Broker broker;
  private final String selector;
  private final Duration interval;
  private final WarningPolicy policy;
  private Deadline nextLook;
  private @Nullable String lastSeen;
  private boolean warned;

  PagingCheck(
      Inbox inbox, Broker broker, String selector, Duration stallAfter, WarningPolicy policy) {
    this.inbox = inbox;
    this.broker = broker;
    this.selector = selector;
    this.interval = stallAfter.dividedBy(2);
    this.policy = policy.lenient();
    this.nextLook = Deadline.after(interval);
  }

  @Override
  public @Nullable Letter take() {
    Letter letter = inbox.take();
    if (letter != null) {
      lastSeen = null;
      nextLook = Deadline.after(interval);
    } else if (!warned && nextLook.passed()) {
      look();
      nextLook = Deadline.after(interval);
    }
    return letter;
  }

  private void look() {
    try (Link link = broker.open(Session.AUTO_ACKNOWLEDGE);
        QueueBrowser browser = link.session.createBrowser(broker.calls.in(link), selector)) {
      link.connection.start();
      Enumeration<?> waiting = browser.getEnumeration();
      if (waiting.hasMoreElements() && waiting.nextElement() instanceof Message first) {
        if (lastSeen != null && lastSeen.equals(first.getJMSMessageID())) {
          warn(String.valueOf(first.getStringProperty(Letter.METHOD)));
        }
        lastSeen = first.getJMSMessageID();
      }
    } catch (JMSException | RuntimeException failure) {
      Log.debug("The queue of durable calls could not be browsed", failure);
    }
  }

  private void warn(String method) {
    warned = true;
    Report report = new Report();
    report.add(
        Code.LIMITED_BROKER,
        Subject.of("the broker for @Durable methods"),
        "a call of "
            + Names.quote(method)
            + " waits although its consumer is idle. The broker has paged it to disk behind the"
            + " calls of a busy executor",
        "Raise the queue's max-read-page-bytes in the broker, so that it can read the whole backlog");
    report.logWarnings(policy);
  }

  @Override
  public boolean settle(Letter.@Nullable Forward successor) {
    return inbox.settle(successor);
  }

  @Override
  public void reset() {
    inbox.reset();
  }
}
