package io.github.cdiasync.internal.context;

import io.github.cdiasync.internal.text.Log;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The context of a call. A layer that has nothing to do is skipped, and costs no lambda. */
public final class CapturedContext {
  private final CallContext layers;
  private final Snapshot carried;
  private final @Nullable ClassLoader loader;
  private final Snapshot logging;

  CapturedContext(
      CallContext layers, Snapshot carried, @Nullable ClassLoader loader, Snapshot logging) {
    this.layers = layers;
    this.carried = carried;
    this.loader = loader;
    this.logging = logging;
  }

  boolean isOf(Snapshot otherCarried, @Nullable ClassLoader otherLoader, Snapshot otherLogging) {
    return carried == otherCarried && loader == otherLoader && logging == otherLogging;
  }

  /** Runs the decorated body inside every layer. */
  public void runBody(Runnable decoratedBody, boolean onCaller) {
    if (carried == Snapshot.NONE) {
      runUndecorated(decoratedBody, onCaller);
    } else {
      InContext.runnable(carried, () -> runUndecorated(decoratedBody, onCaller)).run();
    }
  }

  /**
   * Runs a task inside every layer but the decorators. A stopping server refuses to apply its
   * context, and the task then runs without that.
   */
  public void runOutsideBody(Runnable task, boolean onCaller) {
    AtomicBoolean applied = new AtomicBoolean();
    try {
      Runnable noted =
          () -> {
            applied.set(true);
            runUndecorated(task, onCaller);
          };
      InContext.runnable(carried, noted).run();
    } catch (RuntimeException | LinkageError failure) {
      if (applied.get()) {
        throw failure;
      }
      Log.debug("The executor's context cannot be applied", failure);
      runUndecorated(task, onCaller);
    }
  }

  private void runUndecorated(Runnable task, boolean onCaller) {
    if (layers.transactions() == TransactionIsolation.NONE) {
      withLoader(task, onCaller);
    } else {
      layers.transactions().runOutside(() -> withLoader(task, onCaller));
    }
  }

  private void withLoader(Runnable task, boolean onCaller) {
    Thread thread = Thread.currentThread();
    ClassLoader previous = thread.getContextClassLoader();
    if (previous != loader) {
      thread.setContextClassLoader(loader);
    }
    try {
      if (logging == Snapshot.NONE) {
        layers.requestScope().run(task, onCaller);
      } else {
        logging.run(() -> layers.requestScope().run(task, onCaller));
      }
    } finally {
      if (thread.getContextClassLoader() != previous) {
        thread.setContextClassLoader(previous);
      }
    }
  }
}
