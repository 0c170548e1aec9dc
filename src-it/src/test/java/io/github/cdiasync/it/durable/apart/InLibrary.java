package io.github.cdiasync.it.durable.apart;

import io.github.cdiasync.Async;
import io.github.cdiasync.jms.Durable;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** In an EAR's lib folder, which cannot see the harness. */
@ApplicationScoped
public class InLibrary {
  private final CountDownLatch ran = new CountDownLatch(1);

  @Inject InLibrary self;

  @Async
  @Durable
  public void work() {
    ran.countDown();
  }

  public boolean callAndWait() throws InterruptedException {
    self.work();
    return ran.await(20, TimeUnit.SECONDS);
  }
}
