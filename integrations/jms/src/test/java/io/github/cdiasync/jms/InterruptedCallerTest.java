package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.jms.ConnectionFactory;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Messaging clients throw at an interrupt, often after the message has left. */
class InterruptedCallerTest {
  @RegisterExtension final Cluster cluster = new Cluster();

  @ApplicationScoped
  static class Work {
    @Async
    @Durable
    void work() {}
  }

  @Test
  void callIsSentOnceAndTheFlagIsKept() throws Exception {
    Work work = cluster.sender(Work.class);
    work.work(); // Leaves a connection to use again.

    Thread.currentThread().interrupt();
    Throwable refusal = catchThrowable(work::work);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(refusal).isNull();
    cluster.assertHolds(cluster.queue, 2);
  }

  @Test
  void interruptDuringTheSendIsARefusalAndNoSecondSend() {
    AtomicInteger sends = new AtomicInteger();
    ConnectionFactory real = cluster.connections();
    cluster.factory =
        () ->
            Spy.on(
                real,
                (method, arguments) -> {
                  if (method.equals("send") && sends.incrementAndGet() == 2) {
                    Thread.currentThread().interrupt();
                  }
                });
    Work work = cluster.sender(Work.class);
    work.work();

    Throwable refusal = catchThrowable(work::work);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(refusal).isInstanceOf(RejectedExecutionException.class);
    assertThat(sends).hasValue(2);
  }
}
