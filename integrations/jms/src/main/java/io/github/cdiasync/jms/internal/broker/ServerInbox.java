package io.github.cdiasync.jms.internal.broker;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.store.StoreFailure;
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
 * own acknowledgements, so each message gets a JTA transaction and a connection from the pool.
 */
final class ServerInbox implements Inbox {
  /** Only decides how soon a shutdown is noticed. */
  private static final long WAIT_MILLIS = 1000;

  /**
   * The transaction must last as long as the call, so the server's default timeout is too short.
   */
  private static final int TRANSACTION_SECONDS = 24 * 60 * 60;

  private final Broker broker;
  private final Broker.NamedQueue queue;
  private final @Nullable String selector;
  private final UserTransaction transaction;
  private @Nullable BrokerClient client;
  private @Nullable ReceivedMessage unacknowledged;

  ServerInbox(Broker broker, Broker.NamedQueue queue, @Nullable String selector) {
    this.queue = queue;
    this.broker = broker;
    this.selector = selector;
    this.transaction =
        ServerNames.USER_TRANSACTION
            .lookUp(UserTransaction.class)
            .orElseThrow(() -> new StoreFailure("the server offers no UserTransaction", null));
  }

  @Override
  public @Nullable StoredMessage take() {
    try {
      begin();
      BrokerClient open = client();
      MessageConsumer consumer = open.session.createConsumer(queue.in(open), selector);
      open.connection.start();
      Message message = consumer.receive(WAIT_MILLIS);
      if (message == null) {
        acknowledge(null);
        return null;
      }
      unacknowledged = ReceivedMessage.read(message);
      StoredMessage stored = unacknowledged.stored();
      if (stored.text() != null) { // Forwarding any other body needs the open consumer.
        consumer.close(); // Frees what it has fetched ahead. The transaction keeps the message.
        closeLink();
      }
      return stored;
    } catch (JMSException | NotSupportedException | SystemException failure) {
      throw new StoreFailure("nothing could be received", failure);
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

  private BrokerClient client() throws JMSException {
    if (client == null) {
      client = broker.open(Session.AUTO_ACKNOWLEDGE); // A transaction overrides the mode.
    }
    return client;
  }

  @Override
  public boolean acknowledge(StoredMessage.@Nullable Forward successor) {
    try {
      if (successor != null
          && !broker.forward(requireNonNull(unacknowledged), successor, client())) {
        return false;
      }
      unacknowledged = null;
      closeLink();
      transaction.commit();
      return true;
    } catch (JMSException
        | RollbackException
        | HeuristicMixedException
        | HeuristicRollbackException
        | SystemException failure) {
      throw new StoreFailure("a commit failed, so a call may run again", failure);
    }
  }

  @Override
  public void reset() {
    unacknowledged = null;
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
    if (client != null) {
      client.close();
      client = null;
    }
  }
}
