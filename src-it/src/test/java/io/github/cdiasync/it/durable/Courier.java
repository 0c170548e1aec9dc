package io.github.cdiasync.it.durable;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.jms.Durable;
import jakarta.annotation.Resource;
import jakarta.ejb.Stateless;
import jakarta.transaction.TransactionSynchronizationRegistry;

/** A session bean with a durable method. */
@Stateless
public class Courier {
  @Resource TransactionSynchronizationRegistry registry;

  @Async
  @Durable
  public void carry(String parcel) {
    Journal.write(
        "carried " + parcel + (registry.getTransactionKey() == null ? "" : " in a transaction"));
  }
}
