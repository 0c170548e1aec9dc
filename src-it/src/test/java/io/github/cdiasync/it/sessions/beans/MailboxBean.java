package io.github.cdiasync.it.sessions.beans;

import io.github.cdiasync.Async;
import jakarta.annotation.Resource;
import jakarta.ejb.AsyncResult;
import jakarta.ejb.Lock;
import jakarta.ejb.LockType;
import jakarta.ejb.Singleton;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/** A singleton with read locks, an interface and a schedule. */
@Singleton
@Lock(LockType.READ)
public class MailboxBean implements Mailbox {
  private final AtomicInteger collections = new AtomicInteger();

  @Resource TransactionSynchronizationRegistry transactions;

  @Override
  @Async
  public Future<String> post(List<String> trace) {
    trace.add("body");
    return new AsyncResult<>("posted");
  }

  @Override
  @Async("pool")
  public Future<Object> run(Callable<Object> body) throws Exception {
    return new AsyncResult<>(body.call());
  }

  @Override
  @Async.Schedule(every = "1d")
  public void collect() {
    if (transactions.getTransactionKey() != null) {
      collections.incrementAndGet();
    }
  }

  @Override
  public int collections() {
    return collections.get();
  }
}
