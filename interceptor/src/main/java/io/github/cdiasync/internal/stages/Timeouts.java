package io.github.cdiasync.internal.stages;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Sets the alarms for a call's {@code startTimeout} and {@code timeout}, until the call ends. */
public final class Timeouts implements Stage {
  private final Timer timer;
  private final @Nullable Duration startTimeout;
  private final @Nullable Duration timeout;
  private final Stage next;
  private final Map<Call, List<Timer.Alarm>> alarms = new ConcurrentHashMap<>();

  public Timeouts(
      Timer timer, @Nullable Duration startTimeout, @Nullable Duration timeout, Stage next) {
    this.timer = timer;
    this.startTimeout = startTimeout;
    this.timeout = timeout;
    this.next = next;
  }

  @Override
  public Stage next() {
    return next;
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    setAlarms(attempt);
    next.accept(attempt, onCaller);
  }

  @Override
  public void adopted(Attempt attempt) {
    setAlarms(attempt);
  }

  private void setAlarms(Attempt attempt) {
    Call call = attempt.call();
    List<Timer.Alarm> set = new ArrayList<>(2);
    Duration toStart = startTimeout;
    Duration toEnd = timeout;
    try {
      if (toStart != null) {
        set.add(timer.schedule(toStart, () -> startTimedOut(attempt, toStart)));
      }
      if (toEnd != null) {
        set.add(timer.schedule(toEnd, () -> timedOut(call, toEnd)));
      }
    } finally {
      alarms.put(call, set);
      if (call.isEnded()) {
        cancelAlarms(call);
      }
    }
  }

  private static void startTimedOut(Attempt first, Duration limit) {
    first.abort(ending(first.call(), " did not start within its startTimeout of ", limit));
  }

  private static void timedOut(Call call, Duration limit) {
    if (call.isEnded()) {
      return;
    }
    Attempt attempt = call.attempt();
    attempt.skip(); // So that the failure can say whether the call had started.
    end(attempt.call(), limit); // A newer call may just have taken the attempt over.
  }

  private static void end(Call call, Duration limit) {
    String what =
        call.neverStarted()
            ? " never started: it was still waiting at its timeout of "
            : " did not end within its timeout of ";
    call.endLater(ending(call, what, limit), true);
  }

  private static Ending ending(Call call, String what, Duration limit) {
    return Ending.lazy(
        AsyncOutcome.TIMED_OUT,
        () ->
            new TimeoutException(
                call
                    + what
                    + Names.duration(limit)
                    + call.attempt()
                        .earlierFailure()
                        .map(text -> ". An earlier attempt failed with " + text)
                        .orElse("")));
  }

  @Override
  public void ended(Attempt attempt) {
    cancelAlarms(attempt.call());
  }

  private void cancelAlarms(Call call) {
    List<Timer.Alarm> set = alarms.remove(call);
    if (set != null) {
      set.forEach(Timer.Alarm::cancel);
    }
  }
}
