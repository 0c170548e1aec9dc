package io.github.cdiasync.extension.internal.monitoring;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.stages.AfterCommit;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** The {@link AsyncMonitor} that applications inject. */
public record Monitor(Engine engine, Optional<AfterCommit> afterCommit) implements AsyncMonitor {

  @Override
  public int inFlight() {
    return engine.inFlight();
  }

  @Override
  public void awaitIdle() {
    awaitIdle(ChronoUnit.FOREVER.getDuration());
  }

  @Override
  public boolean awaitIdle(Duration limit) {
    requireNonNull(limit, "limit");
    afterCommit.ifPresent(held -> held.refuseWaitFor(call -> true));
    return engine.awaitIdle(limit);
  }

  @Override
  public AsyncStats stats() {
    return engine.stats();
  }

  @Override
  public String toString() {
    return inFlight() + " asynchronous call(s) in flight";
  }
}
