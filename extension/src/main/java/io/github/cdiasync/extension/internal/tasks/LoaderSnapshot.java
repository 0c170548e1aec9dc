package io.github.cdiasync.extension.internal.tasks;

import io.github.cdiasync.internal.context.Snapshot;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A context class loader. A deserialised copy has the loader of the thread that read it. */
public final class LoaderSnapshot implements Snapshot, Serializable {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable ClassLoader loader;

  public LoaderSnapshot(@Nullable ClassLoader loader) {
    this.loader = loader;
  }

  public static LoaderSnapshot current() {
    return new LoaderSnapshot(Thread.currentThread().getContextClassLoader());
  }

  @Override
  public void run(Runnable task) {
    Thread thread = Thread.currentThread();
    ClassLoader previous = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      task.run();
    } finally {
      thread.setContextClassLoader(previous);
    }
  }

  private Object readResolve() {
    return current();
  }
}
