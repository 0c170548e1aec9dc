package io.github.cdiasync.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.cdiasync.internal.call.MethodPlan;
import java.util.concurrent.atomic.AtomicBoolean;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A call that is about to be retried still has one outcome, and gives up all that it holds. */
public final class RetryRaces {
  private RetryRaces() {}

  /** The key and the permit reach the next call. */
  @JCStressTest
  @State
  @Outcome(id = "CANCELLED ran then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class FailureAgainstACancel {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.keyed(app.retryOnce(app.onePermit(1))));
    private final Trace failing = Trace.failingOnce(line::left).on(method);
    private final Trace next = Trace.succeeding().on(method);

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void caller() {
      line.right();
      failing.cancel(true);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(failing, next);
    }
  }

  /** The retry is cut off, or never begins. */
  @JCStressTest
  @State
  @Outcome(id = "SHUTDOWN ran", expect = ACCEPTABLE)
  public static class FailureAgainstShutdown {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace failing =
        Trace.failingOnce(line::left).on(app.voidMethod(app.retryOnce(app.executor)));

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void stopper() {
      line.right();
      app.shutDown();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(failing);
    }
  }

  /** The attempt is in time, or is retried. */
  @JCStressTest
  @State
  @Outcome(id = "SUCCEEDED ran", expect = ACCEPTABLE)
  public static class FinishAgainstTheRunTimeout {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final AtomicBoolean first = new AtomicBoolean(true);
    private final Trace call =
        Trace.succeeding(
                () -> {
                  if (first.getAndSet(false)) {
                    line.left();
                  }
                })
            .on(app.futureMethod(app.retryOnce(app.runTimeout(app.executor))));

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void timer() {
      line.right();
      app.ringAlarm();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }
}
