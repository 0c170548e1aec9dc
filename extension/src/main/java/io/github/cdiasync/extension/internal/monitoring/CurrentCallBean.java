package io.github.cdiasync.extension.internal.monitoring;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.extension.internal.admin.CallIds;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.runtime.Engine;

/** The {@link CurrentCall} that applications inject. */
public final class CurrentCallBean implements CurrentCall {
  private final Engine engine;

  private final CallIds ids;

  public CurrentCallBean(Engine engine, CallIds ids) {
    this.ids = ids;
    this.engine = engine;
  }

  private Attempt current() {
    Attempt attempt = engine.currentAttempt();
    if (attempt == null) {
      throw new IllegalStateException(
          "CurrentCall was used outside the body of an asynchronous method. Read what you need in"
              + " the body, and pass it on to callbacks and other threads.");
    }
    return attempt;
  }

  @Override
  public String id() {
    return ids.of(current().call());
  }

  @Override
  public int attempt() {
    return current().call().invocation().earlierAttempts() + current().number();
  }

  @Override
  public void progress(long done, long total) {
    if (done < 0 || total < 0) {
      throw new IllegalArgumentException("Progress cannot be negative: " + done + " of " + total);
    }
    current().report(new CallInfo.Progress(done, total));
  }
}
