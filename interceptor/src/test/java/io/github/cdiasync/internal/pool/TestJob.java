package io.github.cdiasync.internal.pool;

import static io.github.cdiasync.internal.support.Waiting.whenDone;

import io.github.cdiasync.internal.deadlock.Waitable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;

/** A job whose answers to the pool a test sets. */
final class TestJob extends Job {
  /** The thread that ran the job, or what the pool rejected it with. */
  final CompletableFuture<Thread> started = new CompletableFuture<>();

  volatile boolean ended;
  volatile boolean composed;
  volatile boolean finishing;
  volatile boolean abandoned;

  /** The thread that made the job and waits for it, if any. */
  volatile Thread waiter;

  private final CountDownLatch latch = new CountDownLatch(1);
  private final CompletableFuture<Void> future = new CompletableFuture<>();
  private final Work work;

  interface Work {
    void run(TestJob self) throws InterruptedException, ExecutionException;
  }

  TestJob(Work work) {
    this.work = work;
  }

  static TestJob quick() {
    return new TestJob(self -> {});
  }

  /** Blocks until released, on something other than a future. */
  static TestJob slow() {
    return new TestJob(self -> self.latch.await());
  }

  /** Waits for a future until released. */
  static TestJob waiting() {
    return new TestJob(self -> self.future.get());
  }

  TestJob awaitedBy(Thread thread) {
    waiter = thread;
    return this;
  }

  TestJob composed() {
    composed = true;
    return this;
  }

  TestJob submitTo(Pool pool) {
    pool.submit(this, true);
    return this;
  }

  /** Waits until the job has started. */
  Thread thread() {
    return whenDone(started).join();
  }

  void release() {
    latch.countDown();
    future.complete(null);
  }

  @Override
  public void run() {
    started.complete(Thread.currentThread());
    try {
      work.run(this);
    } catch (InterruptedException | ExecutionException endOfTest) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  protected boolean isEnded() {
    return ended;
  }

  @Override
  protected Waitable waitable() {
    return new Waitable(null) {
      @Override
      public boolean isWaiting() {
        return !started.isDone();
      }

      @Override
      public boolean isEnded() {
        return ended;
      }

      @Override
      protected boolean hasUnannouncedWaiters() {
        return false;
      }

      @Override
      public boolean isNested() {
        return waiter != null;
      }

      @Override
      public boolean isAwaitedBy(Predicate<Thread> threads) {
        return waiter != null && threads.test(waiter);
      }

      @Override
      public boolean isComposed() {
        return composed;
      }
    };
  }

  @Override
  protected boolean isFinishing() {
    return finishing || super.isFinishing();
  }

  @Override
  protected void reject(Throwable cause) {
    started.completeExceptionally(cause);
  }

  @Override
  protected void abandon() {
    abandoned = true;
  }

  @Override
  public String toString() {
    return "a job";
  }
}
