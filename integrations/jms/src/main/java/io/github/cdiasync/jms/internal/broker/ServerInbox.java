package io.github.cdiasync.jms.internal.broker;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.container.ServerNames;
import io.github.cdiasync.internal.text.Log;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.NotSupportedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.SystemException;
import jakarta.transaction.UserTransaction;
import org.jspecify.annotations.Nullable;

/**
 * Receives on a server. A web application may use neither a listener, a local transaction nor its
 * own acknowledgements, so each letter gets a JTA transaction and a connection from the pool.
 */
final class ServerInbox implements Inbox {
  /** Only decides how soon a shutdown is noticed. */
  private static final long WAIT_MILLIS = 1000;

  /** The transaction lasts as long as the call, which the server's usual minutes would not. */
  private static final int TRANSACTION_SECONDS = 24 * 60 * 60;

  private final Broker broker;
  private final @Nullable String selector;
  private final UserTransaction transaction;
  private @Nullable Link link;
  private @Nullable Received unsettled;

  ServerInbox(Broker broker, @Nullable String selector) {
    this.broker = broker;
    this.selector = selector;
    this.transaction =
        ServerNames.USER_TRANSACTION
            .lookUp(UserTransaction.class)
            .orElseThrow(() -> new BrokerFailure("the server offers no UserTransaction", null));
  }

  @Override
  public @Nullable Letter take() {
    try {
      begin();
      Link open = link();
      MessageConsumer consumer = open.session.createConsumer(broker.calls.in(open), selector);
      open.connection.start();
      Message message = consumer.receive(WAIT_MILLIS);
      if (message == null) {
        settle(null);
        return null;
      }
      unsettled = Received.read(message);
      Letter letter = unsettled.letter();
      if (letter.text() != null) { // Another body may have to be streamed on from this consumer.
        consumer.close(); // Frees what it has fetched ahead. The transaction keeps the message.
        closeLink();
      }
      return letter;
    } catch (JMSException | NotSupportedException | SystemException failure) {
      throw new BrokerFailure("nothing could be received", failure);
    }
  }

  private void begin() throws NotSupportedException, SystemException {
    transaction.setTransactionTimeout(TRANSACTION_SECONDS);
    try {
      transaction.begin();
    } finally {
      transaction.setTransactionTimeout(0); // The failure observers run on this thread.
    }
  }

  private Link link() throws JMSException {
    if (link == null) {
      link = broker.open(Session.AUTO_ACKNOWLEDGE); // A transaction overrides the mode.
    }
    return link;
  }

  @Override
  public boolean settle(Letter.@Nullable Forward successor) {
    try {
      if (successor != null && !broker.forward(requireNonNull(unsettled), successor, link())) {
        return false;
      }
      unsettled = null;
      closeLink();
      transaction.commit();
      return true;
    } catch (JMSException
        | RollbackException
        | HeuristicMixedException
        | HeuristicRollbackException
        | SystemException failure) {
      throw new BrokerFailure("a commit failed, so a call may run again", failure);
    }
  }

  @Override
  public void reset() {
    unsettled = null;
    closeLink();
    try {
      if (transaction.getStatus() != Status.STATUS_NO_TRANSACTION) {
        transaction.rollback();
      }
    } catch (SystemException | RuntimeException failure) {
      Log.debug("The transaction of a durable call did not roll back cleanly", failure);
    }
  }

  private void closeLink() {
    if (link != null) {
      link.close();
      link = null;
    }
  }
}
