package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;

/**
 * Offers a retry again when an executor that is not ours refuses it, as a full one does. If that
 * goes on for long, it is a stall.
 */
public record RefusedRetries(Timer timer, Stage next) implements Stage {
  private static final Duration PAUSE = Duration.ofMillis(100);

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    try {
      next.accept(attempt, onCaller);
    } catch (RejectedExecutionException refusal) {
      if (attempt.isFirst()) {
        throw refusal;
      }
      timer.schedule(PAUSE, () -> attempt.handOverWithoutRunning(this));
    }
  }
}
