package io.github.cdiasync.internal.support;

import static io.github.cdiasync.internal.support.Waiting.until;

import io.github.cdiasync.internal.runtime.ThreadSource;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;

/**
 * Makes threads, each named after its role, for the roles that a test allows. An engine that gets
 * no callback thread delivers outcomes on the spot, so most tests run on one thread.
 */
public final class Threads implements ThreadSource {
  private final Set<String> allowed = ConcurrentHashMap.newKeySet();
  private final List<Thread> made = new CopyOnWriteArrayList<>();
  private final boolean standalone;

  Threads(boolean standalone) {
    this.standalone = standalone;
  }

  public ThreadFactory allow(String role) {
    allowed.add(role);
    return factory(role);
  }

  public void refuse(String role) {
    allowed.remove(role);
  }

  public List<Thread> made(String role) {
    return made.stream().filter(thread -> thread.getName().equals(role)).toList();
  }

  @Override
  public ThreadFactory factory(String role) {
    return work -> {
      if (!allowed.contains(role)) {
        throw new IllegalStateException("no thread for " + role);
      }
      Thread thread = new Thread(work, role);
      thread.setDaemon(true);
      made.add(thread);
      return thread;
    };
  }

  @Override
  public boolean isStandalone() {
    return standalone;
  }

  /** Ends every thread, so that none writes into the next test's log. */
  void endAll() {
    allowed.clear();
    until(
        "the test's threads end",
        () -> {
          made.forEach(Thread::interrupt);
          return made.stream().noneMatch(Thread::isAlive);
        });
  }
}
