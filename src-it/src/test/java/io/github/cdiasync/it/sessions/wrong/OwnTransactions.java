package io.github.cdiasync.it.sessions.wrong;

import io.github.cdiasync.Async;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;

/** Manages its transactions. */
@Stateless
@TransactionManagement(TransactionManagementType.BEAN)
public class OwnTransactions {
  @Async(afterCommit = true)
  public void send() {}
}
