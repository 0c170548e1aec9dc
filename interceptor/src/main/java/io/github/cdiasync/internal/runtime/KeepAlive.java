package io.github.cdiasync.internal.runtime;

import io.github.cdiasync.internal.text.Log;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Workers are daemons. One thread that is not, and that lives only while there is work, lets a
 * program return from {@code main} and exit when its last call has ended.
 */
final class KeepAlive {
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final @Nullable ThreadFactory threads;
  private final BooleanSupplier done;
  private final AtomicBoolean running = new AtomicBoolean();
  private volatile @Nullable Thread thread;

  /** With no thread factory it does nothing, as on a server. */
  KeepAlive(@Nullable ThreadFactory threads, BooleanSupplier done) {
    this.threads = threads;
    this.done = done;
  }

  /** Call it after the new work has become visible. */
  void ensure() {
    if (threads != null && !running.get() && running.compareAndSet(false, true)) {
      try {
        Thread started = threads.newThread(this::stay);
        started.setDaemon(false);
        thread = started;
        started.start();
      } catch (RuntimeException | VirtualMachineError noThread) {
        running.set(false);
        Log.warn("No thread could be started to keep the JVM alive for its calls", noThread);
      }
    }
  }

  private void stay() {
    do {
      do {
        Thread.interrupted();
        LockSupport.parkNanos(POLL_NANOS);
      } while (!done.getAsBoolean());
      running.set(false);
    } while (!done.getAsBoolean() && running.compareAndSet(false, true));
  }

  /** Makes the thread look now, and returns it. */
  @Nullable Thread wake() {
    Thread current = thread;
    LockSupport.unpark(current);
    return current;
  }
}
