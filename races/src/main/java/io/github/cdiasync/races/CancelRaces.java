package io.github.cdiasync.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.cdiasync.internal.call.MethodPlan;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A caller cancels while the worker starts or finishes the call. */
public final class CancelRaces {
  private CancelRaces() {}

  @JCStressTest
  @State
  @Outcome(
      id = {"CANCELLED", "CANCELLED ran", "SUCCEEDED ran"},
      expect = ACCEPTABLE)
  public static class AgainstStart {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace call = Trace.succeeding().on(app.futureMethod(app.executor));

    @Actor
    public void worker() {
      line.left();
      app.runNext();
    }

    @Actor
    public void caller() {
      line.right();
      call.cancel(true);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"CANCELLED ran", "SUCCEEDED ran"},
      expect = ACCEPTABLE)
  public static class AgainstFinish {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace call = Trace.succeeding(line::left).on(app.futureMethod(app.executor));

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void caller() {
      line.right();
      call.cancel(true);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }

  /** Whichever comes first, the stage that the body returns is cancelled. */
  @JCStressTest
  @State
  @Outcome(id = "CANCELLED ran", expect = ACCEPTABLE)
  public static class AgainstReturningAStage {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final CompletableFuture<String> stage = new CompletableFuture<>();
    private final Trace call =
        Trace.returning(line::left, stage).on(app.futureMethod(app.executor));

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void caller() {
      line.right();
      call.cancel(true);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call) + (stage.isCancelled() ? "" : " and its stage is open");
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"CANCELLED ran", "SUCCEEDED ran"},
      expect = ACCEPTABLE)
  public static class AgainstTheStageCompleting {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final CompletableFuture<String> stage = new CompletableFuture<>();
    private final Trace call = Trace.returning(() -> {}, stage).on(app.futureMethod(app.executor));

    @Actor
    public void worker() {
      app.runNext();
      line.left();
      Trace.complete(stage);
    }

    @Actor
    public void caller() {
      line.right();
      call.cancel(true);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }

  /** On a pool of ours, the permit of the cancelled call is free for the next. */
  @JCStressTest
  @State
  @Outcome(
      id = "SUCCEEDED ran then (CANCELLED|CANCELLED ran|SUCCEEDED ran) then SUCCEEDED ran",
      expect = ACCEPTABLE)
  public static class AgainstAPoolsThread {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.poolOfOneThread(1));
    private final Trace holder = Trace.succeeding(line::left);
    private final Trace call = Trace.succeeding();
    private final Trace next = Trace.succeeding();
    private volatile boolean queued;

    @Actor
    public void submitter() {
      holder.on(method);
      call.on(method);
      queued = true;
    }

    @Actor
    public void caller() {
      StartLine.await("the call", () -> queued);
      line.right();
      call.cancel(true);
      next.on(method);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(holder, call, next);
    }
  }
}
