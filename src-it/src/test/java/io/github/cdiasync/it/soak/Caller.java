package io.github.cdiasync.it.soak;

import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;

/** Makes the calls, on request threads, and hands in the books when the application ends. */
@ApplicationScoped
class Caller {
  /** How many calls later a cancel or a stage's completion may come. */
  private static final int LONGEST_DELAY = 32;

  private final Books books = new Books();
  private final LogCounter log = new LogCounter(books);

  @Inject Work work;
  @Inject AsyncMonitor monitor;

  @PostConstruct
  void open() {
    log.open();
  }

  @PreDestroy
  void close() {
    log.close();
    books.writeToJournal();
  }

  /** Makes random calls, and does not wait for the last of them. */
  public void call(long seed, int calls) throws InterruptedException {
    SplittableRandom random = new SplittableRandom(seed);
    Runnable[] later = new Runnable[LONGEST_DELAY];
    for (int i = 0; i < calls; i++) {
      if (!books.tryOpen(Duration.ZERO)) {
        runAll(later); // The open calls may be waiting for these stages.
        awaitRoom();
      }
      Route route = Route.draw(random);
      Runnable sequel = make(new Ticket(books, route, Fate.draw(random, route), random), random);
      int slot = random.nextInt(LONGEST_DELAY);
      if (later[slot] != null) {
        later[slot].run();
      }
      later[slot] = sequel;
    }
    runAll(later);
  }

  /** Waits for every call, and compares the books with the library's own statistics. */
  public void settle() {
    if (!monitor.awaitIdle(Duration.ofMinutes(1)) || books.open() > 0) {
      throw new AssertionError(books.open() + " calls stay open: " + monitor.stats().methods());
    }
    AsyncStats.Figures total = monitor.stats().total();
    for (AsyncOutcome outcome : AsyncOutcome.values()) {
      if (total.ended(outcome) != books.countOf(outcome.name())) {
        books.fault("The statistics and the books differ on " + outcome);
      }
    }
  }

  /** Leaves calls running and waiting, of which only undeployment can end the stuck ones. */
  public void leaveInFlight(long seed, int calls) throws InterruptedException {
    books.beginLastWave();
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < calls; i++) {
      awaitRoom();
      Route route = Route.draw(random);
      Fate stuck = route.isVoid() ? Fate.BLOCKS : Fate.NEVER_COMPLETES_ITS_STAGE;
      Fate fate = random.nextInt(4) == 0 ? stuck : Fate.draw(random, route);
      Runnable sequel = make(new Ticket(books, route, fate, random), random);
      if (sequel != null) {
        sequel.run();
      }
    }
  }

  private void awaitRoom() throws InterruptedException {
    if (!books.tryOpen(Duration.ofMinutes(1))) {
      throw new AssertionError("No call ended in a minute: " + monitor.stats().methods());
    }
  }

  /** Makes one call, and returns what the caller has yet to do about it, if anything. */
  private Runnable make(Ticket ticket, SplittableRandom random) {
    boolean interrupt = random.nextBoolean() || ticket.fate == Fate.BLOCKS;
    boolean stageFails = random.nextInt(4) == 0;
    CompletableFuture<Object> future;
    try {
      future = ticket.route.call(work, ticket);
    } catch (RejectedExecutionException refusal) {
      ticket.callerWasRefused();
      return null;
    } catch (Ticket.Planned fromDecorator) {
      ticket.expect(ticket.fate == Fate.DECORATOR_THROWS_AT_THE_CALL, "threw at its caller");
      books.close(Books.THROWN_AT_THE_CALL);
      return null;
    }
    if (future == null) {
      ticket.callerGot(null);
      return null;
    }
    future.whenComplete((value, failure) -> ticket.callerGot(failure == null ? value : failure));
    return () -> {
      if (ticket.cancelled) {
        future.cancel(interrupt);
        ticket.expect(future.isDone(), "was open after cancel");
      }
      if (ticket.stage != null && stageFails) {
        ticket.stage.completeExceptionally(ticket.failWith(new Ticket.Planned(ticket)));
      } else if (ticket.stage != null) {
        ticket.stage.complete(ticket);
      }
    };
  }

  private static void runAll(Runnable[] later) {
    Stream.of(later).filter(Objects::nonNull).forEach(Runnable::run);
    Arrays.fill(later, null);
  }
}
