package io.github.cdiasync.durable.internal.store;

import io.github.cdiasync.durable.internal.delivery.Codec;
import io.github.cdiasync.durable.internal.delivery.Codec.NewCall;
import io.github.cdiasync.durable.internal.delivery.Invoker;
import io.github.cdiasync.durable.internal.format.UnreadableMessage;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.stages.Commits.State;
import jakarta.interceptor.InvocationContext;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Takes each call of a durable method from the interceptor, and gives it to the store.
 *
 * @param store null in a test with no store. The arguments still go through JSON there.
 */
record Sender(Host host, @Nullable Store store, Codec codec, Invoker invoker) {
  void send(DurableMethod method, InvocationContext chain) {
    if (invoker.submit(method, chain)) {
      return; // Not a new call, but an attempt at one that came from the store.
    }
    NewCall call = codec.write(method, chain.getParameters(), host.engine().isHandlingFailure());
    if (store != null) {
      add(store, method, call);
      return;
    }
    try {
      invoker.submitInMemory(codec.read(method, call.envelope(), 1), chain);
    } catch (UnreadableMessage unreadable) {
      throw new IllegalArgumentException(
          method.label() + " would become a dead letter: " + unreadable.reason(), unreadable);
    }
  }

  /** Returns when the store has the call, or will have it if the transaction commits. */
  private void add(Store target, DurableMethod method, NewCall call) {
    String refused = method.label() + " was refused: ";
    if (host.engine().isClosed()) {
      throw new RejectedExecutionException(refused + "the application has stopped");
    }
    Transactions transactions = host.transactions().orElse(null);
    State state = transactions == null ? State.COMMITTED : transactions.state();
    if (state == State.ROLLED_BACK || state == State.UNKNOWN) {
      throw new RejectedExecutionException(
          refused
              + "its caller's transaction can no longer commit. To send it regardless, call it under"
              + " @Transactional(REQUIRES_NEW) or NOT_SUPPORTED");
    }
    try {
      if (state == State.OPEN) {
        target.addInTransaction(call);
      } else if (transactions != null && transactions.inTransaction()) {
        transactions.runOutside(() -> target.add(call)); // The caller is an observer of the commit.
      } else {
        target.add(call);
      }
    } catch (RuntimeException failure) {
      throw new RejectedExecutionException(refused + StoreFailure.explain(failure), failure);
    }
  }
}
