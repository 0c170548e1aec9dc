package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.RunLimit;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;

/** Sets the alarm for each attempt's {@code runTimeout}, from its start to its end. */
public final class RunTimeouts implements Stage {
  private final Timer timer;
  private final Duration limit;
  private final Stage next;
  private final Map<Attempt, Timer.Alarm> alarms = new ConcurrentHashMap<>();

  public RunTimeouts(Timer timer, Duration limit, Stage next) {
    this.timer = timer;
    this.limit = limit;
    this.next = next;
  }

  @Override
  public Stage next() {
    return next;
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    next.accept(attempt, onCaller);
  }

  @Override
  public void starting(Attempt attempt) {
    RunLimit race = attempt.limitTime();
    alarms.put(attempt, timer.schedule(limit, () -> race.pass(failureOf(attempt))));
    if (attempt.isEnded()) {
      ended(attempt);
    }
  }

  private TimeoutException failureOf(Attempt attempt) {
    return new TimeoutException(
        attempt
            + " did not end within its runTimeout of "
            + Names.duration(limit)
            + (attempt.isFirst() ? "" : ", in attempt " + attempt.number()));
  }

  @Override
  public void ended(Attempt attempt) {
    Timer.Alarm alarm = alarms.remove(attempt);
    if (alarm != null) {
      alarm.cancel();
    }
  }
}
