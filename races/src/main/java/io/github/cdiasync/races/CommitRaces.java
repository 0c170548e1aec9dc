package io.github.cdiasync.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.stages.AfterCommit;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A transaction ends while the calls that it holds are made, cancelled or taken up. */
public final class CommitRaces {
  private CommitRaces() {}

  /** A worker takes the first call while the commit hands over the second. */
  @JCStressTest
  @State
  @Outcome(id = "SUCCEEDED ran then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class AgainstStart {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Transaction transaction = new Transaction();
    private final MethodPlan method =
        app.futureMethod(new AfterCommit(transaction).before(app.executor));
    private final AtomicInteger runs = new AtomicInteger();
    private final Trace first =
        Trace.succeeding(() -> Trace.check(runs.getAndIncrement() == 0, "out of order")).on(method);
    private final Trace second = Trace.succeeding(runs::incrementAndGet).on(method);

    @Actor
    public void worker() {
      line.left();
      StartLine.await("the first call", app::runNext);
    }

    @Actor
    public void committer() {
      line.right();
      transaction.commit();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(first, second);
    }
  }

  /** The held call needs the one permit, which another call is just giving up. */
  @JCStressTest
  @State
  @Outcome(id = "SUCCEEDED ran then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class AgainstFinish {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Transaction transaction = new Transaction();
    private final Stage limit = app.onePermit(1);
    private final Trace holder = Trace.succeeding(line::left).on(app.futureMethod(limit));
    private final Trace held =
        Trace.succeeding().on(app.futureMethod(new AfterCommit(transaction).before(limit)));

    @Actor
    public void worker() {
      app.runNext();
    }

    @Actor
    public void committer() {
      line.right();
      transaction.commit();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(holder, held);
    }
  }

  /** The commit sets an alarm and takes a permit. Neither outlives the cancelled call. */
  @JCStressTest
  @State
  @Outcome(id = "CANCELLED then SUCCEEDED ran", expect = ACCEPTABLE)
  public static class AgainstCancel {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Transaction transaction = new Transaction();
    private final Stage limit = app.onePermit(1);
    private final Trace held =
        Trace.succeeding()
            .on(app.futureMethod(new AfterCommit(transaction).before(app.timeout(limit))));

    @Actor
    public void caller() {
      line.left();
      held.cancel(true);
    }

    @Actor
    public void committer() {
      line.right();
      transaction.commit();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(held, Trace.succeeding().on(app.futureMethod(limit)));
    }
  }

  /** A transaction that times out is rolled back by another thread. */
  @JCStressTest
  @State
  @Outcome(id = "ROLLED_BACK then ROLLED_BACK", expect = ACCEPTABLE)
  public static class RollbackAgainstTheCall {
    private final RaceEngine app = new RaceEngine();
    private final StartLine line = new StartLine();
    private final Transaction transaction = new Transaction();
    private final MethodPlan method =
        app.futureMethod(new AfterCommit(transaction).before(app.executor));
    private final Trace first = Trace.succeeding();
    private final Trace second = Trace.succeeding();

    @Actor
    public void caller() {
      line.left();
      first.on(method);
      second.on(method);
    }

    @Actor
    public void reaper() {
      line.right();
      transaction.rollBack();
    }

    @Arbiter
    public void settle(L_Result r) {
      r.r1 = app.settle(first, second);
    }
  }
}
