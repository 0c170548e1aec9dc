package io.github.cdiasync.extension.internal.container;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;

/** Names threads {@code cdi-async-ROLE-N}. */
final class NamedThreads implements ThreadFactory {
  private final String prefix;
  private final ThreadFactory threads;
  private final AtomicLong count = new AtomicLong();

  NamedThreads(String role, ThreadFactory threads) {
    this.prefix = "cdi-async-" + role + "-";
    this.threads = threads;
  }

  @Override
  public Thread newThread(Runnable work) {
    Thread thread = requireNonNull(threads.newThread(work), "the thread factory made no thread");
    thread.setName(prefix + count.incrementAndGet());
    return thread;
  }
}
