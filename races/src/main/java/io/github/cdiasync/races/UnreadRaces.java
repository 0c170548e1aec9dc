package io.github.cdiasync.races;

import static java.util.Objects.requireNonNull;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.call.Invocation;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A method has returned its caller's future, as Concurrency allows, and nobody ever reads that. */
public final class UnreadRaces {
  private static final Conventions RETURNS_CALLERS_FUTURE =
      new Conventions() {
        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // The engine takes it as an Object.
        public @Nullable Object proceed(Invocation method, @Nullable CompletableFuture<?> callers) {
          return callers;
        }
      };

  static {
    RaceEngine.LOG.setLevel(Level.WARNING);
    RaceEngine.LOG.setFilter(
        entry -> {
          if (entry.getThrown() instanceof Planned planned) {
            planned.logged.incrementAndGet();
          }
          return false;
        });
  }

  private UnreadRaces() {}

  /** Whichever failure gets in is logged. */
  @JCStressTest
  @State
  @Outcome(id = "logged 1", expect = ACCEPTABLE)
  public static class TwoFailures {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Planned one = new Planned();
    private final Planned other = new Planned();
    private final CompletableFuture<?> future =
        (CompletableFuture<?>)
            requireNonNull(app.futureMethod(RETURNS_CALLERS_FUTURE).call(Trace.succeeding()));

    public TwoFailures() {
      app.runNext();
    }

    @Actor
    public void first() {
      line.left();
      future.completeExceptionally(one);
    }

    @Actor
    public void second() {
      line.right();
      future.completeExceptionally(other);
    }

    @Arbiter
    public void settle(L_Result r) {
      app.shutDown();
      r.r1 = "logged " + (one.logged.get() + other.logged.get());
    }
  }

  private static final class Planned extends Exception {
    private static final long serialVersionUID = 1L;
    private final AtomicInteger logged = new AtomicInteger();
  }
}
