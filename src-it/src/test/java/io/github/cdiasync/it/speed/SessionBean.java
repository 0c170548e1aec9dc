package io.github.cdiasync.it.speed;

import io.github.cdiasync.Async;
import jakarta.ejb.AsyncResult;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.util.concurrent.Future;

/** Runs without a transaction, as the others do. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class SessionBean {
  @jakarta.ejb.Asynchronous
  public Future<Thread> call() {
    return new AsyncResult<>(Thread.currentThread());
  }

  @Async("mail")
  public Future<Thread> callInTwoPasses() {
    return new AsyncResult<>(Thread.currentThread());
  }

  /** Has an interceptor that does nothing, so that the container does all it does for ours. */
  @Contenders.Intercepted
  public Thread callNow() {
    return Thread.currentThread();
  }
}
