package io.github.cdiasync.compatibility.upgrade;

import io.github.cdiasync.Async;
import io.github.cdiasync.jms.Durable;
import io.github.cdiasync.jms.DurableCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.concurrent.CountDownLatch;

/** The durable method that both nodes have. It is compiled against 1.0.0. */
@ApplicationScoped
public class Jobs {
  static final int MAX_ATTEMPTS = 3;

  /** A call's argument. Its first attempts fail, as many as {@code failures}. */
  public record Job(String name, int failures) {}

  @Inject DurableCall call;
  private volatile boolean hanging;

  @Async
  @Durable(maxAttempts = MAX_ATTEMPTS)
  public void run(Job job) throws InterruptedException {
    if (hanging) {
      System.out.println("Hanging in " + job);
      new CountDownLatch(1).await();
    }
    attempt(job, call.attempt());
  }

  /** From now on no body returns, so that a kill is sure to cut calls off. */
  public void hang() {
    hanging = true;
  }

  static void attempt(Job job, int number) {
    // A call that a kill cuts off in its last attempt gets another, which must not save it.
    boolean succeeds = number > job.failures() && job.failures() < MAX_ATTEMPTS;
    System.out.println(
        "<attempt %s %s %s %s>"
            .formatted(job.name(), number, succeeds, System.currentTimeMillis()));
    if (!succeeds) {
      throw new IllegalStateException("Planned failure of " + job.name());
    }
  }
}
