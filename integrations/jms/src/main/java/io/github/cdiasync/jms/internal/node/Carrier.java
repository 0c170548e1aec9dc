package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.internal.time.Pause;
import jakarta.interceptor.InvocationContext;

/** What the calls of a valid deployment go through. */
interface Carrier {

  /** Takes a call from the interceptor. */
  void call(DurableMethod method, InvocationContext invocation);

  /** Throws if calls could not be sent now, and adds a warning for each lesser problem. */
  default void probe(Report report) {}

  /** Begins to run calls. */
  default void start() {}

  default void stopTaking(Pause pause) {}

  void close(Pause pause);
}
