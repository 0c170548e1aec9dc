package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.internal.context.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A runtime without managed executors, such as Weld SE or Tomcat. */
class Standalone implements Platform {
  private final ClassLoader application;
  private final ThreadGroup group = Thread.currentThread().getThreadGroup();

  Standalone(ClassLoader application) {
    this.application = application;
  }

  @Override
  public boolean isStandalone() {
    return true;
  }

  @Override
  @SuppressWarnings("ThreadPriorityCheck")
  public ThreadFactory factory(String role) {
    // Whichever caller happens to start a thread must pass nothing on to it.
    return named(
        role,
        work -> {
          Thread thread = new Thread(group, work, "", 0, false);
          thread.setDaemon(true);
          thread.setPriority(Thread.NORM_PRIORITY);
          return thread;
        });
  }

  @Override
  public Optional<ThreadFactory> virtualFactory(String role) {
    if (Runtime.version().feature() < 21) {
      return Optional.empty();
    }
    try {
      Class<?> builder = Class.forName("java.lang.Thread$Builder");
      Object virtual = Thread.class.getMethod("ofVirtual").invoke(null);
      builder.getMethod("inheritInheritableThreadLocals", boolean.class).invoke(virtual, false);
      return Optional.of(named(role, (ThreadFactory) builder.getMethod("factory").invoke(virtual)));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Java 21 and newer have Thread.ofVirtual()", e);
    }
  }

  private ThreadFactory named(String role, ThreadFactory threads) {
    return new NamedThreads(
        role,
        work -> {
          Thread thread = threads.newThread(work);
          thread.setContextClassLoader(application);
          return thread;
        });
  }

  @Override
  public Optional<Executor> defaultExecutor() {
    return Optional.empty();
  }

  @Override
  public List<String> jndiNamesFor(String executorName) {
    return List.of();
  }

  @Override
  public boolean bindsAtStart(String jndiName) {
    return false;
  }

  @Override
  public boolean hidesUntilFirstUse(String jndiName) {
    return false;
  }

  @Override
  public Snapshot captureContext() {
    return Snapshot.NONE;
  }

  @Override
  public UnaryOperator<@Nullable ClassLoader> loaders(Class<?> beanClass) {
    return callers -> callers;
  }
}
