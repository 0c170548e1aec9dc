package io.github.cdiasync.junit.internal;

import io.github.cdiasync.extension.internal.spi.StandIns;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.stages.Commits;
import java.lang.annotation.Annotation;
import java.util.Optional;

/** Gives a test's container what a server would: its executors and its transactions. */
record ServerStandIn(Options.Container wanted, TestSession session) implements StandIns {
  @Override
  public boolean replaces(String executorName) {
    return wanted.executors().contains(executorName);
  }

  @Override
  public boolean replaces(Class<? extends Annotation> qualifier) {
    return wanted.qualifiers().contains(qualifier);
  }

  @Override
  public boolean replacesUnboundNames() {
    return true;
  }

  @Override
  public Stage before(Stage executor) {
    return session.dispatcher.before(executor);
  }

  @Override
  public Optional<Commits> commits() {
    session.transactions.adopt();
    return Optional.of(session.transactions);
  }

  @Override
  public void started(Engine started) {
    session.started(started);
  }
}
