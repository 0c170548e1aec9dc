package io.github.cdiasync.internal.stats;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.text.Names;
import java.lang.reflect.Method;
import java.time.Duration;

/** One method's statistics at one moment. */
record MethodCounts(Class<?> beanClass, Method method, String executorName, Counts counts)
    implements AsyncStats.MethodFigures {

  @Override
  public long submitted() {
    return counts.submitted();
  }

  @Override
  public long waiting() {
    return counts.waiting();
  }

  @Override
  public long running() {
    return counts.running();
  }

  @Override
  public long overrunning() {
    return counts.overrunning();
  }

  @Override
  public long retries() {
    return counts.retries();
  }

  @Override
  public long merged() {
    return counts.merged();
  }

  @Override
  public long skipped() {
    return counts.skipped();
  }

  @Override
  public long ended(AsyncOutcome outcome) {
    return counts.ended(outcome);
  }

  @Override
  public Duration waitingTime() {
    return counts.waitingTime();
  }

  @Override
  public Duration runningTime() {
    return counts.runningTime();
  }

  @Override
  public String toString() {
    return Names.call(beanClass, method, executorName) + ": " + counts;
  }
}
