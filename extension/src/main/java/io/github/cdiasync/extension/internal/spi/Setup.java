package io.github.cdiasync.extension.internal.spi;

import io.github.cdiasync.internal.time.Timer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** An event that other extensions can observe before bean discovery, to change the set-up. */
public final class Setup {
  private final Map<String, String> settings = new LinkedHashMap<>();
  private @Nullable Timers timers;
  private @Nullable Timer storeStallTimer;
  private LongSupplier backlogClock = System::nanoTime;
  private StandIns standIns = StandIns.NONE;

  /** Settings that come before those of every other source. Observers add to the map. */
  public Map<String, String> settings() {
    return settings;
  }

  /** Replaces the timers behind all that an application's annotations say about time. */
  public void use(Timers replacements) {
    timers = replacements;
  }

  /** The same, with one timer for all. */
  public void useTimeoutTimer(Timer timer) {
    use(new Timers(timer, timer, timer));
  }

  /** Replaces the clock, in nanoseconds, that spaces the readings of a backlog. */
  public void useBacklogClock(LongSupplier clock) {
    backlogClock = clock;
  }

  public LongSupplier backlogClock() {
    return backlogClock;
  }

  /** Replaces the timer that spaces the checks for durable calls that are stalled in a store. */
  public void useStoreStallTimer(Timer timer) {
    storeStallTimer = timer;
  }

  public Optional<Timer> storeStallTimer() {
    return Optional.ofNullable(storeStallTimer);
  }

  public void use(StandIns replacements) {
    standIns = replacements;
  }

  public StandIns standIns() {
    return standIns;
  }

  public Timers timersOr(Timer real) {
    return timers == null ? new Timers(real, real, real) : timers;
  }

  /**
   * The timers, which a test moves in different ways.
   *
   * @param calls for timeouts, delays and rates
   */
  public record Timers(Timer calls, Timer retries, Timer schedules) {}
}
