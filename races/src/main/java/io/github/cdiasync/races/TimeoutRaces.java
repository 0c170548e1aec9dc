package io.github.cdiasync.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** An alarm goes off while the worker starts or finishes the call. */
public final class TimeoutRaces {
  private TimeoutRaces() {}

  /** A call that misses its start never runs, and one that makes it is left alone. */
  @JCStressTest
  @State
  @Outcome(
      id = {"TIMED_OUT", "SUCCEEDED ran"},
      expect = ACCEPTABLE)
  public static class StartTimeoutAgainstStart {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace call =
        Trace.succeeding().on(app.futureMethod(app.startTimeout(app.executor)));
    private final Runnable alarm = app.dueAlarm();

    @Actor
    public void worker() {
      line.left();
      app.runNext();
    }

    @Actor
    public void timer() {
      line.right();
      alarm.run();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }

  @JCStressTest
  @State
  @Outcome(
      id = {"TIMED_OUT", "TIMED_OUT ran", "SUCCEEDED ran"},
      expect = ACCEPTABLE)
  public static class AgainstStart {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace call = Trace.succeeding().on(app.futureMethod(app.timeout(app.executor)));
    private final Runnable alarm = app.dueAlarm();

    @Actor
    public void worker() {
      line.left();
      app.runNext();
    }

    @Actor
    public void timer() {
      line.right();
      alarm.run();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }

  /** A void method that throws fires one event, for one of the two failures. */
  @JCStressTest
  @State
  @Outcome(
      id = {"TIMED_OUT ran", "FAILED ran"},
      expect = ACCEPTABLE)
  public static class AgainstFinish {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace call =
        Trace.throwing(line::left).on(app.voidMethod(app.timeout(app.executor)));
    private final Runnable alarm = app.dueAlarm();

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void timer() {
      line.right();
      alarm.run();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }

  /**
   * A cancel that loses still finds the future done, though a callback thread has yet to deliver.
   */
  @JCStressTest
  @State
  @Outcome(
      id = {"TIMED_OUT", "CANCELLED"},
      expect = ACCEPTABLE)
  public static class AgainstCancel {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace call = Trace.succeeding().on(app.futureMethod(app.timeout(app.executor)));
    private final Runnable alarm = app.dueAlarm();

    @Actor
    public void caller() {
      line.left();
      call.cancel(true);
    }

    @Actor
    public void timer() {
      line.right();
      alarm.run();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }
}
