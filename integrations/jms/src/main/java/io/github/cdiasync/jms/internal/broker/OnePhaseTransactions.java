package io.github.cdiasync.jms.internal.broker;

import static java.nio.charset.StandardCharsets.US_ASCII;

import jakarta.jms.JMSException;
import jakarta.jms.Session;
import jakarta.jms.XASession;
import java.util.UUID;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * Replaces local transactions on ActiveMQ Classic's XA factory, whose sessions work only in an XA
 * transaction. One is always open. It commits in one phase, and so needs no recovery.
 */
final class OnePhaseTransactions {
  private final XAResource resource;
  private Xid open;

  private OnePhaseTransactions(XAResource resource) throws JMSException {
    this.resource = resource;
    this.open = begin(resource);
  }

  /** Begins the first transaction, or returns null if the session needs none. */
  static @Nullable OnePhaseTransactions ifNeededBy(Session session) throws JMSException {
    return session.getClass().getName().equals("org.apache.activemq.ActiveMQXASession")
        ? new OnePhaseTransactions(((XASession) session).getXAResource())
        : null;
  }

  /** Commits, and begins the next. */
  void commit() throws JMSException {
    try {
      resource.end(open, XAResource.TMSUCCESS);
      resource.commit(open, true);
    } catch (XAException failure) {
      throw failed(failure);
    }
    open = begin(resource);
  }

  private static Xid begin(XAResource resource) throws JMSException {
    Xid id = new Id(UUID.randomUUID());
    try {
      resource.start(id, XAResource.TMNOFLAGS);
    } catch (XAException failure) {
      throw failed(failure);
    }
    return id;
  }

  private static JMSException failed(XAException cause) {
    JMSException failure = new JMSException("XA error " + cause.errorCode);
    failure.initCause(cause);
    return failure;
  }

  private record Id(UUID unique) implements Xid {
    @Override
    public int getFormatId() {
      return 1;
    }

    @Override
    public byte[] getGlobalTransactionId() {
      return unique.toString().getBytes(US_ASCII);
    }

    @Override
    public byte[] getBranchQualifier() {
      return new byte[] {1};
    }
  }
}
