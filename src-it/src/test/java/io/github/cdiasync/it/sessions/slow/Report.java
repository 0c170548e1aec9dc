package io.github.cdiasync.it.sessions.slow;

import io.github.cdiasync.Async;
import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptors;
import jakarta.interceptor.InvocationContext;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

@Stateless
public class Report {
  @Async
  public CompletableFuture<Object> write(Callable<Object> body) throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }

  public static class Twice {
    @AroundInvoke
    public Object around(InvocationContext call) throws Exception {
      try {
        return call.proceed();
      } catch (IOException conflict) {
        return call.proceed();
      }
    }
  }

  @Async(runTimeout = "500ms")
  @Interceptors(Twice.class)
  public CompletableFuture<Object> triedTwice(Callable<Object> body) throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }

  @Async.Retry(delay = "1ms")
  @Interceptors(Twice.class)
  public CompletableFuture<Object> triedTwiceAndRetried(Callable<Object> body) throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }

  public static class TwiceInNewTransactions {
    @EJB NewTransaction transaction;

    @AroundInvoke
    public Object around(InvocationContext call) throws Exception {
      try {
        return transaction.run(call::proceed);
      } catch (IOException conflict) {
        return transaction.run(call::proceed);
      }
    }
  }

  @Async.Retry(delay = "1ms")
  @Interceptors(TwiceInNewTransactions.class)
  public CompletableFuture<Object> triedInNewTransactions(Callable<Object> body) throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }

  @Async
  @TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
  public CompletableFuture<Object> requiresNew(Callable<Object> body) throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }

  @Async
  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  public CompletableFuture<Object> notSupported(Callable<Object> body) throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }
}
