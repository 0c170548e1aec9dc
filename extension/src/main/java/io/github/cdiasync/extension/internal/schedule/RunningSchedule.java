package io.github.cdiasync.extension.internal.schedule;

import io.github.cdiasync.AsyncAdmin;

/** A schedule as an operator sees it, in memory or in a store. */
public interface RunningSchedule {
  String method();

  AsyncAdmin.Schedule describe();

  /** See {@link AsyncAdmin#runNow}. */
  boolean runNow();
}
