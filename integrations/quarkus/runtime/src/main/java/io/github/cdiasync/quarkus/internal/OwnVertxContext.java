package io.github.cdiasync.quarkus.internal;

import io.vertx.core.Vertx;
import io.vertx.core.impl.ContextInternal;
import java.util.concurrent.Executor;

/**
 * Submits each task from a new Vert.x context. Quarkus keeps the request scope, the MDC and the
 * span in that context, and its executors pass it on. A call that shared its caller's would
 * overwrite those while the caller still uses them.
 */
record OwnVertxContext(Executor executor) implements Executor {
  @Override
  public void execute(Runnable task) {
    if (!(Vertx.currentContext() instanceof ContextInternal callers)) {
      executor.execute(task);
      return;
    }
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    ContextInternal own = callers.unwrap().duplicate();
    ContextInternal previous = own.beginDispatch();
    try {
      executor.execute(task);
    } finally {
      own.endDispatch(previous);
      Thread.currentThread().setContextClassLoader(loader);
    }
  }
}
