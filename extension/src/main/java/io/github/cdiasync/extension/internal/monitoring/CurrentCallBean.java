package io.github.cdiasync.extension.internal.monitoring;

import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.runtime.Engine;
import java.util.Objects;
import java.util.UUID;

/** The {@link CurrentCall} that applications inject. */
public final class CurrentCallBean implements CurrentCall {
  private final Engine engine;

  /** Keeps the numbers of calls apart from those of other nodes and other starts. */
  private final String prefix = UUID.randomUUID() + "-";

  public CurrentCallBean(Engine engine) {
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
    Call call = current().call();
    return Objects.requireNonNullElseGet(
        call.invocation().storedId(), () -> prefix + call.number());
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
    current().report(new Attempt.Progress(done, total));
  }
}
