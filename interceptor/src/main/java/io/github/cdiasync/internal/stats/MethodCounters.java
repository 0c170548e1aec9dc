package io.github.cdiasync.internal.stats;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.text.Names;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The counters of one method. */
public final class MethodCounters {
  private final Class<?> beanClass;
  private final Method method;
  private final String executorName;

  private final LongAdder submitted = new LongAdder();
  private final LongAdder started = new LongAdder();
  private final LongAdder neverStarted = new LongAdder();
  private final LongAdder overrunning = new LongAdder();
  private final LongAdder retries = new LongAdder();
  private final LongAdder merged = new LongAdder();
  private final LongAdder skipped = new LongAdder();

  /** The calls that are not yet due, or are merged. They wait, but are no backlog. */
  private final LongAdder dormant = new LongAdder();

  private final LongAdder[] ended = new LongAdder[AsyncOutcome.values().length];
  private final TimeTotal waitingTime = new TimeTotal();
  private final TimeTotal runningTime = new TimeTotal();

  /** Made at first use. Threads that race make equal ones. */
  private @Nullable String name;

  public MethodCounters(Class<?> beanClass, Method method, String executorName) {
    this.beanClass = beanClass;
    this.method = method;
    this.executorName = executorName;
    Arrays.setAll(ended, i -> new LongAdder());
  }

  public String methodName() {
    String known = name;
    if (known == null) {
      known = Names.method(beanClass, method);
      name = known;
    }
    return known;
  }

  public String executorName() {
    return executorName;
  }

  public void submitted() {
    submitted.increment();
  }

  public void started() {
    started.increment();
  }

  @SuppressWarnings("EnumOrdinal") // The index never leaves this class.
  public void ended(
      AsyncOutcome outcome, boolean hadStarted, long waitingNanos, long runningNanos) {
    waitingTime.add(waitingNanos);
    if (hadStarted) {
      runningTime.add(runningNanos);
    } else {
      neverStarted.increment();
    }
    ended[outcome.ordinal()].increment();
  }

  public void retried() {
    retries.increment();
  }

  public void skipped() {
    skipped.increment();
  }

  /** Stored calls were merged before any attempt, so nothing else counts them. */
  public void mergedInStore(int calls) {
    merged.add(calls);
  }

  /** A call was merged. It counts as waiting from now on, also if it had started. */
  public void merged(boolean hadStarted) {
    merged.increment();
    dormant.increment();
    if (hadStarted) {
      started.decrement();
    }
  }

  @SuppressWarnings("EnumOrdinal")
  public void mergedEnded(AsyncOutcome outcome, long count) {
    dormant.add(-count);
    neverStarted.add(count);
    ended[outcome.ordinal()].add(count);
  }

  /** A call begins to wait for its time (+1), or stops (-1). */
  public void notYetDue(int change) {
    dormant.add(change);
  }

  long dormant() {
    return dormant.sum();
  }

  /** A body goes on after its call has ended (+1), or such a body has returned (-1). */
  public void overrunning(int change) {
    overrunning.add(change);
  }

  /** Whether a call has no outcome yet, or a body goes on after its call has ended. */
  public boolean isUnderWay() {
    AsyncStats.Figures now = read();
    return now.waiting() + now.running() + now.overrunning() > 0;
  }

  /** A number that grows whenever a call starts or is retried, or one that has started ends. */
  public long progress() {
    return started.sum()
        + retries.sum()
        + Arrays.stream(ended).mapToLong(LongAdder::sum).sum()
        - neverStarted.sum();
  }

  /** Reads the last step of a call first, so that a call in motion is counted once. */
  @SuppressWarnings("EnumOrdinal")
  public AsyncStats.MethodFigures read() {
    Map<AsyncOutcome, Long> outcomes = new EnumMap<>(AsyncOutcome.class);
    long over = 0;
    for (AsyncOutcome outcome : AsyncOutcome.values()) {
      long count = ended[outcome.ordinal()].sum();
      outcomes.put(outcome, count);
      over += count;
    }
    long leftTheQueue = neverStarted.sum() + started.sum();
    long made = submitted.sum();
    long running = Math.max(0, leftTheQueue - over);
    Counts counts =
        new Counts(
            made,
            made - over - running,
            running,
            Math.max(0, overrunning.sum()),
            retries.sum(),
            merged.sum(),
            skipped.sum(),
            outcomes,
            waitingTime.sum(),
            runningTime.sum());
    return new MethodCounts(beanClass, method, executorName, counts);
  }

  /**
   * A sum that outlasts a {@code long} of nanoseconds, which 100,000 waiting calls fill in a day.
   */
  private static final class TimeTotal {
    private static final long NANOS_PER_MILLI = 1_000_000;
    private final LongAdder nanos = new LongAdder();
    private final LongAdder millis = new LongAdder();

    void add(long time) {
      if (time < NANOS_PER_MILLI) {
        nanos.add(time);
      } else {
        millis.add(time / NANOS_PER_MILLI);
        nanos.add(time % NANOS_PER_MILLI);
      }
    }

    Duration sum() {
      return Duration.ofMillis(millis.sum()).plusNanos(nanos.sum());
    }
  }
}
