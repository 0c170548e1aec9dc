package io.github.cdiasync.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.cdiasync.internal.call.MethodPlan;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** The one permit of {@code maxConcurrency = 1} is never lost, and never given twice. */
public final class LimitRaces {
  private LimitRaces() {}

  @JCStressTest
  @State
  @Outcome(id = "SUCCEEDED ran then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class FinishAgainstANewCall {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.onePermit(1));
    private final Trace holder = Trace.succeeding(line::left).on(method);
    private final Trace next = Trace.succeeding();

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void caller() {
      line.right();
      next.on(method);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(holder, next);
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"SUCCEEDED ran then REJECTED", "REJECTED then SUCCEEDED ran"},
      expect = ACCEPTABLE)
  public static class TwoCallsForTheLastPermit {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.onePermit(0));
    private final Trace one = Trace.succeeding();
    private final Trace other = Trace.succeeding();

    @Actor
    public void caller() {
      line.left();
      one.on(method);
    }

    @Actor
    public void otherCaller() {
      line.right();
      other.on(method);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(one, other);
    }
  }

  @JCStressTest
  @State
  @Outcome(id = "SUCCEEDED ran then CANCELLED then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class FinishAgainstCancellingTheNext {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.onePermit(2));
    private final Trace holder = Trace.succeeding(line::left).on(method);
    private final Trace next = Trace.succeeding().on(method);
    private final Trace last = Trace.succeeding().on(method);

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void caller() {
      line.right();
      next.cancel(true);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(holder, next, last);
    }
  }

  /** A cancelled call keeps its permit for as long as its body runs. */
  @JCStressTest
  @State
  @Outcome(id = "(CANCELLED|CANCELLED ran|SUCCEEDED ran) then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class CancelAgainstTheHolder {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.onePermit(1));
    private final AtomicInteger inside = new AtomicInteger();
    private final Trace holder = Trace.succeeding(this::stayAlone).on(method);
    private final Trace next = Trace.succeeding(this::stayAlone).on(method);
    private volatile boolean crowded;

    private void stayAlone() {
      inside.incrementAndGet();
      for (int i = 0; i < 200; i++) {
        if (inside.get() > 1) {
          crowded = true;
        }
        Thread.onSpinWait();
      }
      inside.decrementAndGet();
    }

    @Actor
    public void worker() {
      Runnable task = app.nextTask();
      line.left();
      task.run();
    }

    @Actor
    public void callerThenWorker() {
      line.right();
      holder.cancel(false);
      app.runNext();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(holder, next) + (crowded ? " at once" : "");
    }
  }
}
