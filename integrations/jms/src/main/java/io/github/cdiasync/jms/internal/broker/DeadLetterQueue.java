package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.durable.internal.delivery.Disposition;
import io.github.cdiasync.durable.internal.store.StoreFailure;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.QueueBrowser;
import jakarta.jms.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Browses and empties the queue of dead letters. Call it on a thread of the application. */
public record DeadLetterQueue(Broker broker) {
  /** A broker may need longer than one wait of an inbox to find a selected message. */
  private static final int EMPTY_WAITS = 4;

  /** A message, and when it was sent to this queue. */
  public record DeadLetter(StoredMessage message, Instant failedAt) {}

  /** Applies the function to the dead letters, oldest first. Only those that it uses are read. */
  public <T> T browse(Function<Stream<DeadLetter>, T> reader) {
    try (BrokerClient client = broker.open(Session.AUTO_ACKNOWLEDGE);
        QueueBrowser browser = client.session.createBrowser(broker.deadLetters.in(client))) {
      client.connection.start();
      Iterator<?> all = ((Enumeration<?>) browser.getEnumeration()).asIterator();
      return reader.apply(
          StreamSupport.<Object>stream(
                  Spliterators.spliteratorUnknownSize(all, Spliterator.ORDERED), false)
              .map(message -> read((Message) message)));
    } catch (JMSException failure) {
      throw new StoreFailure("the dead letters cannot be browsed", failure);
    }
  }

  private static DeadLetter read(Message message) {
    try {
      return new DeadLetter(
          ReceivedMessage.read(message).stored(), Instant.ofEpochMilli(message.getJMSTimestamp()));
    } catch (JMSException failure) {
      throw new StoreFailure("a dead letter cannot be read", failure);
    }
  }

  /**
   * Takes messages out of the queue, and returns how many of them were still there.
   *
   * @param retry whether each goes to the queue of calls, in the transaction that takes it
   */
  public int remove(List<String> messageIds, boolean retry) {
    String selector =
        messageIds.stream()
            .map(id -> "JMSMessageID = '" + id.replace("'", "''") + "'")
            .collect(Collectors.joining(" OR "));
    Disposition afresh = Disposition.of(Disposition.Kind.RETRY, 1, Duration.ZERO);
    Inbox inbox = broker.inbox(broker.deadLetters, selector);
    int removed = 0;
    try {
      for (int waits = 0; removed < messageIds.size() && waits < EMPTY_WAITS; ) {
        StoredMessage message = inbox.take();
        if (message == null) {
          waits++;
        } else if (inbox.acknowledge(
            retry
                ? new StoredMessage.Forward(message.successor(afresh), false, Duration.ZERO)
                : null)) {
          removed++;
        } else {
          throw new StoreFailure("the broker has no room in the queue of calls", null);
        }
      }
      return removed;
    } finally {
      inbox.reset();
    }
  }
}
