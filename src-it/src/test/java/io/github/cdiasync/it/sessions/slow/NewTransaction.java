package io.github.cdiasync.it.sessions.slow;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.util.concurrent.Callable;

@Stateless
public class NewTransaction {
  @TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
  public Object run(Callable<Object> work) throws Exception {
    return work.call();
  }
}
