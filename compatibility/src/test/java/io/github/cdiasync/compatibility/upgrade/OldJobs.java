package io.github.cdiasync.compatibility.upgrade;

import io.github.cdiasync.Async;
import io.github.cdiasync.compatibility.upgrade.Jobs.Job;
import io.github.cdiasync.jms.Durable;
import io.github.cdiasync.jms.DurableCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;

/** The old node's form of a method that {@link NewJobs} has moved to the new annotations. */
@ApplicationScoped
public class OldJobs {
  @Inject DurableCall call;

  @Async
  @Durable(name = "changed")
  public void changed(Job job) {
    Jobs.attempt(job, call.attempt());
  }
}
