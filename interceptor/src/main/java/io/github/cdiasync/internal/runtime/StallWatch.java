package io.github.cdiasync.internal.runtime;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.time.PeriodicCheck;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Warns, once for each stall, of calls that are stuck for {@code stall-after}. It only looks at the
 * open calls a few times in that period, so it finds a stall whatever its cause.
 */
public final class StallWatch {
  private static final int CHECKS = 4;
  private static final Duration SHORTEST_PERIOD = Duration.ofMillis(1);

  private final Supplier<List<Call>> openCalls;
  private final Duration limit;
  private final Stalls stalls;
  private final PeriodicCheck checks;

  /** Only the timer's thread touches it. */
  private Map<Group, Suspicion> suspicions = Map.of();

  /** The ways in which a call can be stuck. */
  public enum Kind {
    /** It has not started. */
    WAITING("calls wait, and none starts"),
    /** It waits for its caller's transaction, which the method's other calls do not move on. */
    UNCOMMITTED("calls wait for a transaction that stays open"),
    /** Its body was told to stop, and goes on. */
    OVERRUNNING("a body goes on after it was told to stop"),
    /** It has its outcome, and an observer, a callback or a listener is not done with that. */
    UNDELIVERED("an observer, a callback or a listener does not return");

    public final String words;

    Kind(String words) {
      this.words = words;
    }

    /** Null for a call that is just running, however long that takes. */
    static @Nullable Kind of(Call call) {
      Attempt attempt = call.attempt();
      if (attempt.runningOn() != null) {
        return attempt.isStopRequested() ? OVERRUNNING : null;
      }
      if (call.isEnded()) {
        return UNDELIVERED;
      }
      if (!call.isWaiting() || waitsForAClock(call)) {
        return null;
      }
      return call.waitsForCommit() ? UNCOMMITTED : WAITING;
    }

    /** Whether the call waits for a time, a rate or a pause, or behind a call that does. */
    private static boolean waitsForAClock(Call call) {
      return call.isWaiting()
          && switch (call.attempt().waitsFor()) {
            case TIME, RETRY, RATE, PAUSE -> true;
            case KEY, PERMIT -> call.blockers().stream().anyMatch(Kind::waitsForAClock);
            case COMMIT, THREAD -> false;
          };
    }
  }

  StallWatch(Supplier<List<Call>> openCalls, Duration limit, Timer timer, Stalls stalls) {
    Duration period = limit.dividedBy(CHECKS);
    this.openCalls = openCalls;
    this.limit = limit;
    this.stalls = stalls;
    this.checks =
        new PeriodicCheck(
            timer, period.compareTo(SHORTEST_PERIOD) < 0 ? SHORTEST_PERIOD : period, this::check);
  }

  /** Call it when a new call is among the open ones. */
  void callMade() {
    checks.start();
  }

  private boolean check() {
    List<Call> open = openCalls.get();
    Map<Group, List<Call>> groups = new LinkedHashMap<>();
    for (Call call : open) {
      Kind kind = Kind.of(call);
      if (kind != null) {
        groups.computeIfAbsent(new Group(call.plan(), kind), first -> new ArrayList<>()).add(call);
      }
    }
    Map<Group, Suspicion> next = new HashMap<>();
    groups.forEach(
        (group, calls) -> {
          Suspicion suspicion = group.follow(suspicions.get(group), calls);
          next.put(group, suspicion);
          if (suspicion.checks == CHECKS) {
            String warning = StallWarning.of(group.kind, calls, open, limit);
            stalls.began(
                group,
                new Stalls.Stall(
                    group.plan.name(), group.plan.executorName(), group.kind, warning));
          } else if (suspicion.checks < CHECKS) {
            stalls.ended(group);
          }
        });
    suspicions.keySet().stream().filter(group -> !next.containsKey(group)).forEach(stalls::ended);
    suspicions = next;
    return !open.isEmpty();
  }

  private record Group(MethodPlan plan, Kind kind) {
    /**
     * Waiting calls stay under suspicion while the method makes no progress and one of them still
     * waits. For the other kinds it is the oldest call alone.
     */
    Suspicion follow(@Nullable Suspicion earlier, List<Call> oldestFirst) {
      boolean waiting = kind == Kind.WAITING;
      long progress = waiting ? plan.counters().progress() : 0;
      long oldest = oldestFirst.get(0).number();
      if (earlier != null && earlier.progress == progress) {
        boolean warned = earlier.checks >= CHECKS;
        if (waiting ? warned || oldest <= earlier.call : oldest == earlier.call) {
          return new Suspicion(earlier.call, progress, earlier.checks + 1);
        }
      }
      return new Suspicion(
          waiting ? oldestFirst.get(oldestFirst.size() - 1).number() : oldest, progress, 0);
    }
  }

  /** The number of a call that was stuck, and how many checks have confirmed that since. */
  private record Suspicion(long call, long progress, long checks) {}
}
