package io.github.cdiasync.compatibility.upgrade;

import io.github.cdiasync.Async;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.compatibility.upgrade.Jobs.Job;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;

/** The methods with options that 1.0.0 lacks. Only the new node has this bean. */
@ApplicationScoped
public class NewJobs {
  @Inject CurrentCall call;

  @Async(delay = "${delay}")
  @Async.Durable(name = "changed")
  @Async.Retry(maxAttempts = 2)
  public void changed(Job job) {
    Jobs.attempt(job, call.attempt());
  }

  @Async(delay = "${delay}")
  @Async.Durable(name = "added")
  @Async.Retry(maxAttempts = 3, delay = "100ms")
  public void added(Job job) {
    Jobs.attempt(job, call.attempt());
  }
}
