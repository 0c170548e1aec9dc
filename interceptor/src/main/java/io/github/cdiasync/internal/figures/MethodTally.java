package io.github.cdiasync.internal.figures;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.text.Names;
import java.lang.reflect.Method;
import java.time.Duration;

/** One method's figures at one moment. */
record MethodTally(Class<?> beanClass, Method method, String executorName, Tally tally)
    implements AsyncStats.MethodFigures {

  @Override
  public long submitted() {
    return tally.submitted();
  }

  @Override
  public long waiting() {
    return tally.waiting();
  }

  @Override
  public long running() {
    return tally.running();
  }

  @Override
  public long overrunning() {
    return tally.overrunning();
  }

  @Override
  public long ended(AsyncOutcome outcome) {
    return tally.ended(outcome);
  }

  @Override
  public Duration waitingTime() {
    return tally.waitingTime();
  }

  @Override
  public Duration runningTime() {
    return tally.runningTime();
  }

  @Override
  public String toString() {
    return Names.call(beanClass, method, executorName) + ": " + tally;
  }
}
