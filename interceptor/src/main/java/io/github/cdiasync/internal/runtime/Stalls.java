package io.github.cdiasync.internal.runtime;

import io.github.cdiasync.internal.runtime.StallWatch.Kind;
import io.github.cdiasync.internal.text.Log;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;

/** The stalls that go on now, whichever check has found them. */
public final class Stalls {
  private final Map<Object, Stall> current = new ConcurrentHashMap<>();
  private final Executor callbacks;

  /**
   * One method's stall.
   *
   * @param warning what was logged when it was found
   */
  public record Stall(String method, String executor, Kind kind, String warning) {}

  Stalls(Executor callbacks) {
    this.callbacks = callbacks;
  }

  /** Logs the stall, and lists it until {@link #ended} is called with an equal subject. */
  public void began(Object subject, Stall stall) {
    current.put(subject, stall);
    callbacks.execute(() -> Log.warn(stall.warning));
  }

  /** Like {@link #began}, but logs on this thread, which must be one that may block. */
  public void beganOnThisThread(Object subject, Stall stall) {
    current.put(subject, stall);
    Log.warn(stall.warning);
  }

  public void ended(Object subject) {
    current.remove(subject);
  }

  public List<Stall> list() {
    return current.values().stream().sorted(Comparator.comparing(Stall::method)).toList();
  }
}
