package io.github.cdiasync.it.sessions.wrong;

import io.github.cdiasync.Async;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;

/** Its executor makes callers wait for room. */
@Stateless
public class Patient {
  @Async("waits")
  public void blocks() {}

  @Async(value = "waits", afterCommit = true)
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public void blocksWithNoTransaction() {}

  @Async(value = "waits", afterCommit = true)
  public void alwaysComesFromACommit() {}
}
