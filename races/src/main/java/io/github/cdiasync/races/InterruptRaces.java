package io.github.cdiasync.races;

import static java.util.Objects.requireNonNull;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.MethodPlan;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** An interrupt reaches the body that it is meant for, and nothing else. */
public final class InterruptRaces {
  private InterruptRaces() {}

  /** The worker goes straight on to another call, and stays in it until the cancel is over. */
  @JCStressTest
  @State
  @Outcome(id = "(CANCELLED|SUCCEEDED) ran then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class AgainstTheNextTask {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.executor);
    private final Trace call = Trace.succeeding(line::left).on(method);
    private final Trace next = Trace.succeeding(this::outlastTheCancel).on(method);
    private volatile boolean cancelReturned;

    private void outlastTheCancel() {
      StartLine.await("the cancel", () -> cancelReturned);
      Trace.check(!Thread.interrupted(), "the next call was interrupted");
    }

    @Actor
    public void worker() {
      app.runNext();
      app.runNext();
    }

    @Actor
    public void caller() {
      line.right();
      call.cancel(true);
      cancelReturned = true;
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call, next);
    }
  }

  /** An interrupt spares the worker's own commit, and reaches the retry that follows it. */
  @JCStressTest
  @State
  @Outcome(id = "CANCELLED ran", expect = ACCEPTABLE)
  public static class AgainstTheWorkersCommit {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace call =
        Trace.succeeding(this::commitAndRetry).on(app.futureMethod(app.executor));
    private volatile boolean cancelReturned;
    private volatile String fault = "";

    private void commitAndRetry() {
      Call own = requireNonNull(app.engine.currentCall());
      line.left();
      own.attempt().holdOffInterrupts();
      for (int i = 0; i < 20; i++) {
        if (Thread.currentThread().isInterrupted()) {
          fault = " and its commit was interrupted";
        }
        Thread.onSpinWait();
      }
      own.attempt().allowInterrupts();
      StartLine.await("the cancel", () -> cancelReturned);
      if (!Thread.currentThread().isInterrupted()) {
        fault = " and its retry was not interrupted";
      }
    }

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void caller() {
      line.right();
      call.cancel(true);
      cancelReturned = true;
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call) + fault;
    }
  }
}
