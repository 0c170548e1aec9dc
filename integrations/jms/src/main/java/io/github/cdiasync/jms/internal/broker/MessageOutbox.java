package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.durable.internal.store.Outbox;
import io.github.cdiasync.durable.internal.store.StoreFailure;

/** Sends new calls to the broker. */
interface MessageOutbox extends Outbox<StoredMessage> {
  @Override
  default boolean isInterrupt(StoreFailure failure) {
    return SendFailures.isInterrupt(failure);
  }

  default void close() {}
}
