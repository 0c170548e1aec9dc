package io.github.cdiasync.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.cdiasync.internal.call.MethodPlan;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A key is never lost, and a merged call has one outcome. */
public final class KeyRaces {
  private KeyRaces() {}

  /** The key is passed on, or is free. */
  @JCStressTest
  @State
  @Outcome(id = "SUCCEEDED ran then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class FinishAgainstANewCall {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.keyed(app.executor));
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

  /** A cancelled call passes the key on. */
  @JCStressTest
  @State
  @Outcome(id = "SUCCEEDED ran then CANCELLED then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class FinishAgainstCancellingTheNext {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.keyed(app.executor));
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

  /** The newer call runs, whether the older one starts or not. */
  @JCStressTest
  @State
  @Outcome(id = "SUCCEEDED( ran)? then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class ReplaceAgainstTheStart {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.merging(true));
    private final Trace older = Trace.succeeding().on(method);
    private final Trace newer = Trace.succeeding();
    private final Runnable task = app.nextTask();

    @Actor
    public void worker() {
      line.left();
      task.run();
    }

    @Actor
    public void caller() {
      line.right();
      newer.on(method);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(older, newer);
    }
  }

  /** Cancelling the older call never reaches the newer one. */
  @JCStressTest
  @State
  @Outcome(id = "CANCELLED then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class ReplaceAgainstACancel {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.merging(true));
    private final Trace older = Trace.succeeding().on(method);
    private final Trace newer = Trace.succeeding();

    @Actor
    public void olderCaller() {
      line.left();
      older.cancel(true);
    }

    @Actor
    public void caller() {
      line.right();
      newer.on(method);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(older, newer);
    }
  }

  /** One of two calls that come at once runs. */
  @JCStressTest
  @State
  @Outcome(
      id = "SUCCEEDED then (SUCCEEDED ran then SUCCEEDED|SUCCEEDED then SUCCEEDED ran)",
      expect = ACCEPTABLE)
  public static class TwoReplacements {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.merging(true));
    private final Trace older = Trace.succeeding().on(method);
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
      r.r1 = app.settle(older, one, other);
    }
  }

  /** The new call gets the outcome, or runs itself. */
  @JCStressTest
  @State
  @Outcome(id = "SUCCEEDED ran then SUCCEEDED( ran)?", expect = ACCEPTABLE)
  public static class SkipAgainstTheFinish {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.merging(false));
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
}
