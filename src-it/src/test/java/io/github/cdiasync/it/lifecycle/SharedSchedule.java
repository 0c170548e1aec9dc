package io.github.cdiasync.it.lifecycle;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;

/** A schedule in a jar that all WARs of an EAR see. */
@ApplicationScoped
public class SharedSchedule {
  @Async.Schedule(every = "1d")
  public void run() {}
}
