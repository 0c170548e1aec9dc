package io.github.cdiasync.extension.internal.managed;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.Stoppable;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.concurrent.ManageableThread;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The threads of one thread factory definition. They are interrupted when the application stops.
 */
final class ManagedThreads implements Stoppable {
  private final ThreadFactoryDefinition definition;
  private final Engine engine;
  private final ThreadGroup group;
  private final ClassLoader application;
  private final Optional<ThreadFactory> virtual;
  private final AtomicLong count = new AtomicLong();
  private final Set<Thread> running = ConcurrentHashMap.newKeySet();

  ManagedThreads(
      ThreadFactoryDefinition definition,
      Engine engine,
      Platform platform,
      ThreadGroup group,
      ClassLoader application) {
    this.definition = definition;
    this.engine = engine;
    this.group = group;
    this.application = application;
    this.virtual =
        definition.virtual() ? platform.virtualFactory(definition.role()) : Optional.empty();
    engine.stopAtShutdown(this);
  }

  /** A factory whose threads all run in the given context. */
  ManagedThreadFactory factory(Snapshot context) {
    return new ManagedThreadFactory() {
      @Override
      public Thread newThread(Runnable task) {
        requireRunning();
        Runnable inContext = InContext.runnable(context, requireNonNull(task, "task"));
        Runnable work = () -> runTracked(inContext);
        return prepare(virtual.isPresent() ? virtual.get().newThread(work) : new Plain(work));
      }

      @Override
      public ForkJoinWorkerThread newThread(ForkJoinPool pool) {
        requireRunning();
        return prepare(new Worker(requireNonNull(pool, "pool"), context));
      }
    };
  }

  private void requireRunning() {
    if (engine.isClosed()) {
      throw new IllegalStateException(
          "The thread factory "
              + Names.quote(definition.name())
              + " has stopped with its application");
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // The definition asks for it.
  private <T extends Thread> T prepare(T thread) {
    thread.setName("cdi-async-" + definition.role() + "-" + count.incrementAndGet());
    thread.setDaemon(true);
    thread.setPriority(definition.priority());
    thread.setContextClassLoader(application);
    return thread;
  }

  /** The engine closes and then lists the threads, so either it sees this one or this sees it. */
  private void runTracked(Runnable work) {
    Thread thread = Thread.currentThread();
    boolean outermost = running.add(thread); // A Thread is a Runnable, which another may run.
    try {
      if (engine.isClosed()) {
        thread.interrupt();
      }
      work.run();
    } finally {
      if (outermost) {
        running.remove(thread);
      }
    }
  }

  /** A thread that closes the container is left to finish. */
  @Override
  public List<Thread> close() {
    List<Thread> others =
        running.stream().filter(thread -> thread != Thread.currentThread()).toList();
    others.forEach(Thread::interrupt);
    return others;
  }

  /** It inherits nothing from whichever thread happens to make it. */
  private final class Plain extends Thread implements ManageableThread {
    Plain(Runnable work) {
      super(group, work, "", 0, false);
    }

    @Override
    public boolean isShutdown() {
      return engine.isClosed();
    }
  }

  private final class Worker extends ForkJoinWorkerThread implements ManageableThread {
    private final Snapshot context;
    private boolean entered;

    Worker(ForkJoinPool pool, Snapshot context) {
      super(pool);
      this.context = context;
    }

    @Override
    public void run() {
      runTracked(this::workInContext);
    }

    /** The pool counts on this worker, so its tasks would never end if it did not work at all. */
    private void workInContext() {
      try {
        InContext.runnable(context, this::work).run();
      } catch (RuntimeException failure) {
        if (entered) {
          throw failure;
        }
        engine
            .failureLog()
            .error(
                "A ForkJoin worker of "
                    + Names.quote(definition.name())
                    + " runs without its context",
                failure);
        work();
      }
    }

    private void work() {
      entered = true;
      super.run();
    }

    @Override
    public boolean isShutdown() {
      return engine.isClosed();
    }
  }
}
