package io.github.cdiasync.it.speed;

import jakarta.ejb.AsyncResult;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.util.concurrent.Future;

/** Runs on the EJB container's own pool, and without a transaction, as the others do. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class SessionBean {
  @jakarta.ejb.Asynchronous
  public Future<Thread> call() {
    return new AsyncResult<>(Thread.currentThread());
  }
}
