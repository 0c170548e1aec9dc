package io.github.cdiasync.it.soak;

import io.github.cdiasync.it.harness.Journal;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** The counts of one deployment. Not a bean, so that it works while beans are destroyed. */
final class Books {
  static final String MADE = "made";
  static final String THROWN_AT_THE_CALL = "decorator threw at the call";

  /** The most calls that are open at once, so that memory does not depend on the callers' lead. */
  private static final int WINDOW = 1_000;

  private static final int FAULTS_KEPT = 20;

  private final Semaphore room = new Semaphore(WINDOW);
  private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();
  private final Set<String> faults = ConcurrentHashMap.newKeySet();
  private volatile boolean lastWave;

  /** Counts a call that is about to be made, unless too many are open. */
  boolean tryOpen(Duration wait) throws InterruptedException {
    boolean opened = room.tryAcquire(wait.toMillis(), TimeUnit.MILLISECONDS);
    if (opened) {
      count(MADE);
    }
    return opened;
  }

  void close(String outcome) {
    count(outcome);
    room.release();
  }

  int open() {
    return WINDOW - room.availablePermits();
  }

  void count(String what) {
    counts.computeIfAbsent(what, key -> new LongAdder()).increment();
  }

  long countOf(String what) {
    LongAdder count = counts.get(what);
    return count == null ? 0 : count.sum();
  }

  void fault(String what) {
    if (faults.size() < FAULTS_KEPT) {
      faults.add(what);
    }
  }

  void beginLastWave() {
    lastWave = true;
  }

  boolean isLastWave() {
    return lastWave;
  }

  /** Uses no lambda and no new class: Payara 6 loads none once undeployment has begun. */
  void writeToJournal() {
    for (Map.Entry<String, LongAdder> count : counts.entrySet()) {
      Journal.write(String.join("", "count ", count.getKey(), "=", count.getValue().toString()));
    }
    for (String fault : faults) {
      Journal.write("fault ".concat(fault));
    }
  }
}
