package io.github.cdiasync.it.soak;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Await;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/** One body, behind each way of running it. {@link Soak} sizes the pools. */
@ApplicationScoped
class Work {
  static final int ATTEMPTS = 3;
  static final int KEYS = 50;

  private final Set<Integer> busyKeys = ConcurrentHashMap.newKeySet();

  @Inject Scratch scratch;

  @RequestScoped
  static class Scratch {
    private int uses;

    public int use() {
      return ++uses;
    }
  }

  @Produces
  @Dependent
  @Named("refusing")
  static Executor refusing() {
    return task -> {
      throw new RejectedExecutionException("planned");
    };
  }

  @Async
  public CompletableFuture<Object> onDefault(Ticket ticket) {
    return run(ticket);
  }

  @Async
  public void voidOnDefault(Ticket ticket) {
    run(ticket);
  }

  @Async("small")
  public CompletableFuture<Object> onSmallPool(Ticket ticket) {
    return run(ticket);
  }

  @Async("small")
  public void voidOnSmallPool(Ticket ticket) {
    run(ticket);
  }

  @Async("blocking")
  public CompletableFuture<Object> waitingForRoom(Ticket ticket) {
    return run(ticket);
  }

  @Async(value = "small", maxConcurrency = 3)
  public CompletableFuture<Object> limited(Ticket ticket) {
    return run(ticket);
  }

  @Async(maxConcurrency = 1)
  public void voidLimited(Ticket ticket) {
    run(ticket);
  }

  @Async(timeout = "10ms")
  public CompletableFuture<Object> timed(Ticket ticket) {
    return run(ticket);
  }

  @Async(value = "timed", startTimeout = "5ms", timeout = "10ms")
  public void voidTimed(Ticket ticket) {
    run(ticket);
  }

  @Async
  public CompletableFuture<Object> keyed(@Async.Key("key") Ticket ticket) {
    return runAlone(ticket);
  }

  @Async("small")
  @Async.Retry(maxAttempts = ATTEMPTS, delay = "1ms")
  public CompletableFuture<Object> retried(Ticket ticket) {
    return run(ticket);
  }

  @Async.Retry(maxAttempts = ATTEMPTS, delay = "1ms")
  public void voidKeyedAndRetried(@Async.Key("key") Ticket ticket) {
    runAlone(ticket);
  }

  private CompletableFuture<Object> runAlone(Ticket ticket) {
    ticket.expect(busyKeys.add(ticket.key), "ran beside another call with its key");
    try {
      return run(ticket);
    } finally {
      busyKeys.remove(ticket.key);
    }
  }

  @Async("refusing")
  public CompletableFuture<Object> onRefusingExecutor(Ticket ticket) {
    return run(ticket);
  }

  private CompletableFuture<Object> run(Ticket ticket) {
    ticket.runs.incrementAndGet();
    ticket.expect(
        !Thread.currentThread().isInterrupted() || ticket.mayBeInterrupted(),
        "got another call's interrupt");
    if (ticket.usesRequestScope) {
      ticket.expect(scratch.use() == 1, "got another call's request-scoped instance");
    }
    return switch (ticket.fate) {
      case THROWS -> throw ticket.failWith(new Ticket.Planned(ticket));
      case THROWS_ERROR -> throw ticket.failWith(new Ticket.PlannedError(ticket));
      case RETURNS_FAILED_FUTURE -> failedFuture(ticket.failWith(new Ticket.Planned(ticket)));
      case RETURNS_OPEN_STAGE -> ticket.stage;
      case NEVER_COMPLETES_ITS_STAGE -> new CompletableFuture<>();
      case BLOCKS -> block(ticket);
      default -> completedFuture(ticket);
    };
  }

  /** Returns with the interrupt still set, which the engine has to clear. */
  private static CompletableFuture<Object> block(Ticket ticket) {
    Await.await(new CountDownLatch(1));
    return failedFuture(ticket.failWith(new Ticket.Planned(ticket)));
  }
}
