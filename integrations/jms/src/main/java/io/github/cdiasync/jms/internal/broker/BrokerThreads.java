package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.internal.runtime.ThreadSource;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;

/** Makes the threads that time sends and close connections, so that a stop can wait for them. */
final class BrokerThreads implements ThreadFactory {
  private final ThreadSource source;
  private final Set<Thread> made = ConcurrentHashMap.newKeySet();

  BrokerThreads(ThreadSource source) {
    this.source = source;
  }

  @Override
  public Thread newThread(Runnable work) {
    made.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
    Thread thread = source.factory("jms-client").newThread(work);
    made.add(thread);
    return thread;
  }

  boolean anyIsAlive() {
    return made.stream().anyMatch(Thread::isAlive);
  }
}
