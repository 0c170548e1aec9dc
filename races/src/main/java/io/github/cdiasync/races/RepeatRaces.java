package io.github.cdiasync.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A call with {@code runAt} that is about to wait for its next run still has one outcome. */
public final class RepeatRaces {
  private RepeatRaces() {}

  /** No alarm is left for the next run. */
  @JCStressTest
  @State
  @Outcome(id = "CANCELLED ran", expect = ACCEPTABLE)
  public static class NextRunAgainstACancel {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace call = Trace.repeating(line::left).on(app.repeatedMethod());

    @Actor
    public void worker() {
      app.runBodyOf(call);
    }

    @Actor
    public void other() {
      line.right();
      call.cancel(true);
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }

  /** The call is cut off in its run, or cancelled after it. */
  @JCStressTest
  @State
  @Outcome(id = "CANCELLED ran", expect = ACCEPTABLE)
  @Outcome(id = "SHUTDOWN ran", expect = ACCEPTABLE)
  public static class NextRunAgainstShutdown {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Trace call = Trace.repeating(line::left).on(app.repeatedMethod());

    @Actor
    public void worker() {
      app.runBodyOf(call);
    }

    @Actor
    public void other() {
      line.right();
      app.shutDown();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(call);
    }
  }
}
