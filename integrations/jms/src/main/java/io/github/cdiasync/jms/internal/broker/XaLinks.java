package io.github.cdiasync.jms.internal.broker;

import static java.util.Objects.requireNonNull;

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
final class XaLinks {
  private final Broker broker;
  private final Transactions transactions;
  private final IdleLinks idle;
  private final Map<Transaction, Link> enlisted = new ConcurrentHashMap<>();

  XaLinks(Broker broker, Transactions transactions) {
    this.broker = broker;
    this.idle = new IdleLinks(broker.threads);
    this.transactions = transactions;
  }

  /** Has a connection ready for the commit, or throws. */
  void check() {
    if (!(broker.factory() instanceof XAConnectionFactory)) {
      throw new BrokerFailure(
          "it was made in a transaction, which the connection factory cannot join. Provide one"
              + " that is also an XAConnectionFactory, or call from outside the transaction",
          null);
    }
    try {
      idle.giveBack(take());
    } catch (JMSException | RuntimeException failure) {
      throw new BrokerFailure("the broker did not take it", failure);
    }
  }

  private Link take() throws JMSException {
    Link kept = idle.take();
    if (kept != null) {
      return kept;
    }
    XAConnection connection = ((XAConnectionFactory) broker.factory()).createXAConnection();
    return Link.openXa(connection, broker.product()).watched();
  }

  void send(List<Letter> letters) {
    Transaction transaction = (Transaction) requireNonNull(transactions.key());
    try {
      Link link = enlisted.get(transaction);
      if (link == null) {
        link = enlist(transaction);
      }
      synchronized (link) { // A transaction may span threads, and a session must not.
        for (Letter letter : letters) {
          broker.sendCall(link, letter);
        }
      }
    } catch (JMSException | SystemException | RollbackException | RuntimeException failure) {
      idle.clear();
      throw new BrokerFailure("the broker did not take it", failure);
    }
  }

  private Link enlist(Transaction transaction)
      throws JMSException, SystemException, RollbackException {
    Link link = take();
    try {
      if (!transaction.enlistResource(((XASession) link.session).getXAResource())) {
        throw new SystemException("The broker's session could not join the transaction");
      }
      enlisted.put(transaction, link);
      transactions.afterCompletion(state -> release(transaction, link, state));
      return link;
    } catch (SystemException | RollbackException | RuntimeException failure) {
      enlisted.remove(transaction, link);
      idle.discard(link);
      throw failure;
    }
  }

  /** A time-out rolls back from another thread, while the caller may still have the session. */
  private void release(Transaction transaction, Link link, State state) {
    enlisted.remove(transaction, link);
    if (state == State.COMMITTED) {
      idle.giveBack(link);
    } else {
      idle.discard(link);
    }
  }

  void close() {
    idle.close();
  }
}
