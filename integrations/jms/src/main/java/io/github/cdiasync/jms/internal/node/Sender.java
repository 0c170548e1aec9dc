package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.stages.Commits.State;
import io.github.cdiasync.jms.internal.broker.Broker;
import io.github.cdiasync.jms.internal.broker.Letter;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** The caller's side: gives a call to the broker, with the caller's transaction if there is one. */
record Sender(Host host, Broker broker) {

  /** Returns when the broker has the call, or will have it if the transaction commits. */
  void send(DurableMethod method, String text) {
    if (host.engine().isClosed()) {
      throw refusal(method, "the application has stopped", null);
    }
    Letter letter = Letter.of(method.name(), text);
    Transactions transactions = host.transactions().orElse(null);
    State state = transactions == null ? State.COMMITTED : transactions.state();
    if (state == State.ROLLED_BACK || state == State.UNKNOWN) {
      throw refusal(
          method,
          "its caller's transaction can no longer commit. To send it regardless, call it under"
              + " @Transactional(REQUIRES_NEW) or NOT_SUPPORTED",
          null);
    }
    try {
      if (state == State.OPEN) {
        broker.sendAtCommit(letter);
      } else if (transactions != null && transactions.inTransaction()) {
        transactions.runOutside(() -> broker.send(letter)); // From an observer of the commit.
      } else {
        broker.send(letter);
      }
    } catch (RuntimeException failure) {
      throw refusal(method, JmsTransport.explain(failure), failure);
    }
  }

  private static RejectedExecutionException refusal(
      DurableMethod method, String why, @Nullable Throwable cause) {
    return new RejectedExecutionException(method.label() + " was refused: " + why, cause);
  }
}
