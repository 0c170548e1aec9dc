package io.github.cdiasync.it.sessions.narrowed;

import io.github.cdiasync.Async;
import jakarta.ejb.Lock;
import jakarta.ejb.LockType;
import jakarta.ejb.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

@Singleton
@Lock(LockType.READ)
public class CounterBean implements Counter {
  private final AtomicInteger count = new AtomicInteger();

  @Override
  @Async
  public CompletableFuture<Integer> next() {
    return CompletableFuture.completedFuture(count.incrementAndGet());
  }
}
