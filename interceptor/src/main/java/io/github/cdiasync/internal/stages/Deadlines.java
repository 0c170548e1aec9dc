package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Stage;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Sets a call's alarms, and removes them when it ends. */
public final class Deadlines extends Gate {
  private final Timer timer;
  private final @Nullable Duration startTimeout;
  private final @Nullable Duration timeout;
  private final Map<Call, List<Timer.Alarm>> alarms = new ConcurrentHashMap<>();

  public Deadlines(
      Timer timer, @Nullable Duration startTimeout, @Nullable Duration timeout, Stage next) {
    super(next);
    this.timer = timer;
    this.startTimeout = startTimeout;
    this.timeout = timeout;
  }

  @Override
  public void accept(Call call, boolean onCaller) {
    List<Timer.Alarm> set = new ArrayList<>(2);
    Duration toStart = startTimeout;
    Duration toEnd = timeout;
    try {
      if (toStart != null) {
        set.add(timer.schedule(toStart, () -> call.startTimedOut(toStart)));
      }
      if (toEnd != null) {
        set.add(timer.schedule(toEnd, () -> call.timedOut(toEnd)));
      }
    } finally {
      alarms.put(call, set);
      if (call.isEnded()) {
        cancelAlarms(call);
      }
    }
    next.accept(call, onCaller);
  }

  @Override
  public void ended(Call call) {
    cancelAlarms(call);
    super.ended(call);
  }

  private void cancelAlarms(Call call) {
    List<Timer.Alarm> set = alarms.remove(call);
    if (set != null) {
      set.forEach(Timer.Alarm::cancel);
    }
  }
}
