package io.github.cdiasync.extension.internal.admin;

import io.github.cdiasync.CallInfo.State;
import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/** How many calls of a method, or of several, are in each state. */
public final class MethodLoad {
  /** A store stops counting at this number, so that a large table is not read through. */
  public static final int MOST_COUNTED = 10_000;

  private final Map<State, Long> counts = new EnumMap<>(State.class);
  private final Set<State> cutShort = EnumSet.noneOf(State.class);
  private Duration longestWait = Duration.ZERO;

  /** Takes whether there may be more than that. */
  public void add(State state, long calls, boolean more) {
    counts.merge(state, calls, Long::sum);
    if (more) {
      cutShort.add(state);
    }
  }

  public void add(MethodLoad other) {
    other.counts.forEach((state, calls) -> add(state, calls, other.hasMore(state)));
    waited(other.longestWait);
  }

  /** A call that is due has waited this long. */
  public void waited(Duration time) {
    if (time.compareTo(longestWait) > 0) {
      longestWait = time;
    }
  }

  public long count(State state) {
    return counts.getOrDefault(state, 0L);
  }

  public boolean hasMore(State state) {
    return cutShort.contains(state);
  }

  public Duration longestWait() {
    return longestWait;
  }
}
