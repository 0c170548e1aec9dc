package io.github.cdiasync.it.durable.apart;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.it.durable.Broker;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.jms.Durable;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Shutdown;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import jakarta.transaction.UserTransaction;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;

/** Durable calls that can be held in mid-run for as long as this deployment lives. */
@ApplicationScoped
public class Jobs {
  /** What a call does if it runs in the deployment that made it. */
  public enum Hold {
    NOT_AT_ALL,
    UNTIL_SHUTDOWN_BEGINS,
    UNTIL_INTERRUPTED
  }

  private final String deployment = UUID.randomUUID().toString();
  private final CountDownLatch shutdown = new CountDownLatch(1);

  @Inject Jobs self;
  @Inject UserTransaction transaction;

  static Archive war(String name, Class<?> test) {
    return warWithoutBroker(name).classes(Broker.class, test);
  }

  static Archive warWithoutBroker(String name) {
    return Archive.war(name)
        .withoutAssertJ()
        .libraries("cdi-async-durable", "cdi-async-jms")
        .classes(Jobs.class)
        .setting("executor.jobs.max-threads", "2");
  }

  static List<String> names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + "-" + i).toList();
  }

  static void awaitLines(String prefix, int count) throws Exception {
    Await.until(count + " times " + prefix, () -> Journal.after(prefix).size() >= count);
  }

  @Async("jobs")
  @Durable
  @Transactional
  void run(String name, Hold hold, String madeIn) throws InterruptedException {
    Journal.write("started " + name);
    if (madeIn.equals(deployment) && hold != Hold.NOT_AT_ALL) {
      (hold == Hold.UNTIL_SHUTDOWN_BEGINS ? shutdown : new CountDownLatch(1)).await();
    }
    Journal.write("finished " + name);
  }

  void commit(String prefix, int count, Hold hold) throws Exception {
    beginAndCall(prefix, count, hold);
    transaction.commit();
  }

  void rollBack(String prefix, int count) throws Exception {
    beginAndCall(prefix, count, Hold.NOT_AT_ALL);
    transaction.rollback();
  }

  private void beginAndCall(String prefix, int count, Hold hold) throws Exception {
    transaction.begin();
    for (String name : names(prefix, count)) {
      self.run(name, hold, deployment);
    }
  }

  void onShutdown(@Observes @Priority(Integer.MIN_VALUE) Shutdown event) {
    shutdown.countDown();
  }

  void onFailure(@Observes AsyncFailure failure) {
    Journal.write("failure " + failure);
  }
}
