package io.github.cdiasync.extension.internal.admin;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.text.Log;

/**
 * The server's context for this application, for work that comes from a thread of the server's own,
 * as JMX and health checks do. On Payara a thread that is made from there would never run.
 */
public final class ApplicationContext implements Snapshot {
  private volatile Snapshot captured = Snapshot.NONE;

  /** Call it on a thread of the application. */
  public void capture(Platform platform) {
    try {
      captured = platform.captureContext();
    } catch (RuntimeException none) {
      Log.debug("The application's context cannot be captured", none);
    }
  }

  @Override
  public void run(Runnable task) {
    captured.run(task);
  }
}
