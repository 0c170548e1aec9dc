package io.github.cdiasync.internal.context;

import io.github.cdiasync.internal.text.Log;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The context of one call. A layer that has nothing to do is skipped, and costs no lambda. */
public final class Captured {
  private final CallContext layers;
  private final Snapshot carried;
  private final @Nullable ClassLoader loader;
  private final Snapshot logging;
  private final Runnable decoratedBody;

  Captured(
      CallContext layers,
      Snapshot carried,
      @Nullable ClassLoader loader,
      Snapshot logging,
      Runnable decoratedBody) {
    this.layers = layers;
    this.carried = carried;
    this.loader = loader;
    this.logging = logging;
    this.decoratedBody = decoratedBody;
  }

  /** Runs the body inside every layer. */
  public void runBody() {
    if (carried == Snapshot.NONE) {
      runUndecorated(decoratedBody);
    } else {
      carried.run(() -> runUndecorated(decoratedBody));
    }
  }

  /**
   * Runs a task inside every layer but the decorators. A stopping server refuses to apply its
   * context, and the task then runs without that.
   */
  public void runOutsideBody(Runnable task) {
    AtomicBoolean applied = new AtomicBoolean();
    try {
      carried.run(
          () -> {
            applied.set(true);
            runUndecorated(task);
          });
    } catch (RuntimeException | LinkageError failure) {
      if (applied.get()) {
        throw failure;
      }
      Log.debug("The executor's context cannot be applied", failure);
      runUndecorated(task);
    }
  }

  private void runUndecorated(Runnable task) {
    if (layers.transactions() == TransactionIsolation.NONE) {
      withLoader(task);
    } else {
      layers.transactions().runOutside(() -> withLoader(task));
    }
  }

  private void withLoader(Runnable task) {
    Thread thread = Thread.currentThread();
    ClassLoader previous = thread.getContextClassLoader();
    if (previous != loader) {
      thread.setContextClassLoader(loader);
    }
    try {
      if (logging == Snapshot.NONE) {
        layers.requestScope().run(task);
      } else {
        logging.run(() -> layers.requestScope().run(task));
      }
    } finally {
      if (thread.getContextClassLoader() != previous) {
        thread.setContextClassLoader(previous);
      }
    }
  }
}
