package io.github.cdiasync.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.cdiasync.internal.call.MethodPlan;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** The application stops, with no time to drain, while a call is made, starts or finishes. */
public final class ShutdownRaces {
  private ShutdownRaces() {}

  /** Nothing runs the call, so if shutdown missed it, it would stay open. */
  @JCStressTest
  @State
  @Outcome(
      id = {"REJECTED", "SHUTDOWN"},
      expect = ACCEPTABLE)
  public static class AgainstTheCall {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final MethodPlan method = app.futureMethod(app.executor);
    private final Trace call = Trace.succeeding();

    @Actor
    public void caller() {
      line.left();
      call.on(method);
    }

    @Actor
    public void closer() {
      line.right();
      app.shutDown();
      Trace.check(!call.isOpen(), "a future was open after shutdown");
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"SHUTDOWN", "SHUTDOWN ran", "SUCCEEDED ran"},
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
    public void closer() {
      line.right();
      app.shutDown();
      Trace.check(!call.isOpen(), "a future was open after shutdown");
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }

  /** The one event is fired before shutdown returns, while beans still work. */
  @JCStressTest
  @State
  @Outcome(
      id = {"SHUTDOWN ran", "FAILED ran"},
      expect = ACCEPTABLE)
  public static class AgainstFinish {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace call = Trace.throwing(line::left).on(app.voidMethod(app.executor));

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void closer() {
      line.right();
      app.shutDown();
      Trace.check(call.events() == 1, "no event had been fired when shutdown returned");
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }
}
