package io.github.cdiasync.jms.internal.broker;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.stages.Commits.State;
import jakarta.jms.JMSException;
import jakarta.jms.XAConnection;
import jakarta.jms.XAConnectionFactory;
import jakarta.jms.XASession;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Enlists one session in each transaction that sends, as a server's pool would. */
final class XaClients {
  private final Broker broker;
  private final Transactions transactions;
  private final IdleClients idle;
  private final Map<Transaction, BrokerClient> enlisted = new ConcurrentHashMap<>();

  XaClients(Broker broker, Transactions transactions) {
    this.broker = broker;
    this.idle = new IdleClients(broker.threads);
    this.transactions = transactions;
  }

  /** Has a connection ready for the commit, or throws. */
  void check() {
    if (!(broker.factory() instanceof XAConnectionFactory)) {
      throw new StoreFailure(
          "it was made in a transaction, which the connection factory cannot join. Provide one"
              + " that is also an XAConnectionFactory, or call from outside the transaction",
          null);
    }
    try {
      idle.giveBack(take());
    } catch (JMSException | RuntimeException failure) {
      throw new StoreFailure("the broker did not take it", failure);
    }
  }

  private BrokerClient take() throws JMSException {
    BrokerClient kept = idle.take();
    if (kept != null) {
      return kept;
    }
    XAConnection connection = ((XAConnectionFactory) broker.factory()).createXAConnection();
    return BrokerClient.openXa(connection, broker.product()).watched();
  }

  void send(List<StoredMessage> messages) {
    Transaction transaction = (Transaction) requireNonNull(transactions.key());
    try {
      BrokerClient client = enlisted.get(transaction);
      if (client == null) {
        client = enlist(transaction);
      }
      synchronized (client) { // A transaction may span threads, and a session must not.
        for (StoredMessage message : messages) {
          broker.sendCall(client, message);
        }
      }
    } catch (JMSException | SystemException | RollbackException | RuntimeException failure) {
      idle.clear();
      throw new StoreFailure("the broker did not take it", failure);
    }
  }

  private BrokerClient enlist(Transaction transaction)
      throws JMSException, SystemException, RollbackException {
    BrokerClient client = take();
    try {
      if (!transaction.enlistResource(((XASession) client.session).getXAResource())) {
        throw new SystemException("The broker's session could not join the transaction");
      }
      enlisted.put(transaction, client);
      transactions.afterCompletion(state -> release(transaction, client, state));
      return client;
    } catch (SystemException | RollbackException | RuntimeException failure) {
      enlisted.remove(transaction, client);
      idle.discard(client);
      throw failure;
    }
  }

  /** A time-out rolls back from another thread, while the caller may still have the session. */
  private void release(Transaction transaction, BrokerClient client, State state) {
    enlisted.remove(transaction, client);
    if (state == State.COMMITTED) {
      idle.giveBack(client);
    } else {
      idle.discard(client);
    }
  }

  void close() {
    idle.close();
  }
}
