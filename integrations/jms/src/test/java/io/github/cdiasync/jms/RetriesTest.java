package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.internal.spi.Setup;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.jms.JMSContext;
import jakarta.jms.Message;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Calls that fail. */
class RetriesTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  final Probe probe = cluster.probe;

  record Try(String id, int attempt) {}

  @ApplicationScoped
  static class Flaky {
    @Inject Probe probe;
    @Inject DurableCall call;

    @Async
    @Durable(name = "flaky")
    void succeedAt(int attempt) throws IOException {
      probe.saw(new Try(call.id(), call.attempt()));
      if (call.attempt() < attempt) {
        throw new IOException("not yet");
      }
    }

    @Async
    @Durable(maxAttempts = 2)
    void failUntilMended(String secret) {
      probe.saw(new Try(call.id(), call.attempt()));
      if (probe.gate.getCount() > 0) {
        throw new AssertionError("broken");
      }
    }
  }

  @Test
  void failedCallIsTriedAgainUnderTheSameIdAndFiresNothing() throws Exception {
    cluster.run(Flaky.class).succeedAt(3);

    List<Object> tries = probe.next(3);
    String id = ((Try) tries.get(0)).id();
    assertThat(tries).containsExactly(new Try(id, 1), new Try(id, 2), new Try(id, 3));
    cluster.stop();
    assertThat(probe.failures).isEmpty();
    assertThat(cluster.logged(Level.SEVERE)).isEmpty();
    cluster.assertHolds(cluster.queue, 0);
    cluster.assertHolds(cluster.deadLetters, 0);
  }

  /** The test's broker is as Artemis comes: ten deliveries, and no dead-letter address. */
  @Test
  void callThatIsAlwaysCutOffIsADeadLetterBeforeTheBrokerDiscardsIt() throws Exception {
    cluster.set("jms.max-attempts", 50).sender(Flaky.class).succeedAt(1);
    try (var jms = cluster.connections().createContext(JMSContext.SESSION_TRANSACTED)) {
      var consumer = jms.createConsumer(jms.createQueue(cluster.queue));
      for (int i = 0; i < 9; i++) {
        assertThat(consumer.receive(Probe.GUARD_SECONDS * 1000)).isNotNull();
        jms.rollback();
      }
    }

    cluster.start(Flaky.class);

    assertThat(cluster.take(cluster.deadLetters).getStringProperty("cdiAsyncReason"))
        .contains("delivered 9 times");
    assertThat(Probe.next(probe.failures).cause()).hasMessageContaining("never acknowledged");
    assertThat(probe.seen).isEmpty();
  }

  @Test
  void delayDoublesUpToTheLongest() throws Exception {
    cluster.set("jms.retry-delay", "2ms").set("jms.max-retry-delay", "10ms");

    cluster.run(Flaky.class).succeedAt(6);

    probe.next(6);
    cluster.stop();
    assertThat(cluster.logged(Level.WARNING))
        .map(line -> line.replaceFirst(".* in attempt (.*), and is tried again in", "$1"))
        .containsExactlyInAnyOrder(
            "1 of 10 2ms", "2 of 10 4ms", "3 of 10 8ms", "4 of 10 10ms", "5 of 10 10ms");
  }

  @Test
  void floodOfEqualFailuresLogsTenStackTracesAndThenOneLineEach() {
    Flaky flaky = cluster.run(Flaky.class);
    for (int i = 0; i < 300; i++) {
      flaky.failUntilMended("x");
    }
    for (int i = 0; i < 300; i++) {
      Probe.next(probe.failures);
    }
    cluster.stop();

    List<LogRecord> retries =
        cluster.log.stream().filter(line -> line.getMessage().contains("is tried again")).toList();
    assertThat(retries.stream().filter(line -> line.getThrown() != null).count()).isEqualTo(10);
    assertThat(retries)
        .filteredOn(line -> line.getThrown() == null)
        .hasSize(290)
        .allMatch(line -> line.getMessage().endsWith("AssertionError: broken'"));
  }

  @Test
  void firstDelayIsKeptIfItIsAboveTheLongest() throws Exception {
    cluster.set("jms.retry-delay", "1h").run(Flaky.class).succeedAt(2);

    cluster.awaitLog("is tried again in 3600s");
  }

  @Test
  void callThatIsCutOffAgainAndAgainBecomesADeadLetterWithoutRunning() {
    cluster.sender(Flaky.class).failUntilMended("x");
    try (JMSContext crashing = cluster.connections().createContext(JMSContext.SESSION_TRANSACTED)) {
      var consumer = crashing.createConsumer(crashing.createQueue(cluster.queue));
      for (int i = 0; i < 3; i++) {
        assertThat(consumer.receive(Probe.GUARD_SECONDS * 1000L)).isNotNull();
        crashing.rollback();
      }
    }

    cluster.start(Flaky.class);

    assertThat(Probe.next(probe.failures).cause()).hasMessageContaining("delivered 3 times");
    cluster.assertHolds(cluster.deadLetters, 1);
    assertThat(probe.seen).isEmpty();
  }

  @Test
  void retryWaitsInTheBrokerAndHoldsUpNoOtherCall() throws Exception {
    cluster.set("jms.consumers", 1).set("jms.retry-delay", "5m");
    Flaky flaky = cluster.run(Flaky.class);

    flaky.succeedAt(2);
    flaky.succeedAt(1);

    assertThat(probe.next(2)).map(seen -> ((Try) seen).attempt()).containsExactly(1, 1);
    cluster.stop();
    assertThat(cluster.broker.queue(cluster.queue).getScheduledCount()).isEqualTo(1);
  }

  @ApplicationScoped
  static class Observer {
    void on(@Observes AsyncFailure failure, DurableCall call, Probe probe) {
      probe.saw("observed attempt " + call.attempt() + " of " + call.id());
    }
  }

  @Test
  void lastFailureMakesADeadLetterAndOneEvent() throws Exception {
    cluster.run(Flaky.class, Observer.class).failUntilMended("s3cret");

    List<Object> seen = probe.next(3);
    String id = ((Try) seen.get(0)).id();
    assertThat(seen).containsExactly(new Try(id, 1), new Try(id, 2), "observed attempt 2 of " + id);
    cluster.stop();
    assertThat(probe.failures).hasSize(1);
    AsyncFailure failure = probe.failures.remove();
    assertThat(failure.cause()).isInstanceOf(AssertionError.class).hasMessage("broken");
    assertThat(failure.call().method().getName()).isEqualTo("failUntilMended");
    assertThat(failure.call().arguments()).containsExactly("s3cret");
    assertThat(cluster.logged(Level.SEVERE)).hasSize(1);
    assertThat(cluster.log).noneMatch(record -> record.getMessage().contains("s3cret"));
    cluster.assertHolds(cluster.queue, 0);
    Message dead = cluster.take(cluster.deadLetters);
    assertThat(dead.getBody(String.class)).contains(id, "s3cret");
    assertThat(dead.getStringProperty("cdiAsyncReason"))
        .isEqualTo("failed: attempt 2 ended in java.lang.AssertionError: broken");
  }

  @Test
  void deadLetterThatIsMovedBackStartsAfreshUnderItsId() throws Exception {
    cluster.run(Flaky.class).failUntilMended("x");
    String id = ((Try) probe.next(2).get(0)).id();
    Probe.next(probe.failures);
    probe.gate.countDown();

    int moved = new Replay().moveBack(cluster.connections(), cluster.deadLetters, cluster.queue);

    assertThat(moved).isEqualTo(1);
    assertThat(probe.next()).isEqualTo(new Try(id, 1));
    cluster.assertHolds(cluster.deadLetters, 0);
  }

  @ApplicationScoped
  static class Slow {
    @Inject Probe probe;

    @Async(timeout = "50ms")
    @Durable(maxAttempts = 2)
    void hang() throws InterruptedException {
      probe.pass();
    }
  }

  @Test
  void timeoutFailsAnAttempt() throws Exception {
    cluster.run(Slow.class).hang();

    assertThat(Probe.next(probe.failures).cause()).isInstanceOf(TimeoutException.class);
    assertThat(cluster.take(cluster.deadLetters).getStringProperty("cdiAsyncReason"))
        .startsWith("failed: attempt 2");
    cluster.stop();
    assertThat(probe.failures).isEmpty();
  }

  @ApplicationScoped
  static class Unmakeable {
    @PostConstruct
    void fail() {
      throw new IllegalStateException("no database");
    }

    @Async
    @Durable(name = "unmakeable", maxAttempts = 2)
    void work() {}
  }

  @Test
  void beanThatCannotBeMadeFailsAnAttempt() {
    cluster.start(Unmakeable.class);

    cluster.send("{\"format\":1,\"id\":\"a\",\"method\":\"unmakeable\",\"arguments\":[]}");

    assertThat(Probe.next(probe.failures).cause()).hasMessage("no database");
    cluster.assertHolds(cluster.deadLetters, 1);
  }

  @ApplicationScoped
  static class Refusing implements AsyncTaskDecorator {
    @Override
    public Runnable decorate(AsyncCall call, Runnable task) {
      throw new IllegalStateException("no tenant");
    }
  }

  @Test
  void decoratorThatThrowsFailsAnAttempt() {
    cluster.run(Flaky.class, Refusing.class).failUntilMended("x");

    assertThat(Probe.next(probe.failures).cause()).hasMessage("no tenant");
    cluster.assertHolds(cluster.deadLetters, 1);
  }

  @ApplicationScoped
  static class Alarm {
    @Inject Alarm self;

    void on(@Observes AsyncFailure failure) {
      self.raise();
    }

    @Async
    @Durable(maxAttempts = 1)
    void raise() {
      throw new IllegalStateException("the alarm is broken too");
    }
  }

  @Test
  void failureOfACallThatAnObserverMadeIsLoggedAndNotFired() {
    cluster.run(Alarm.class).raise();

    cluster.awaitLog("A failure observer led to it");
    cluster.stop();
    assertThat(probe.failures).hasSize(1);
    cluster.assertHolds(cluster.deadLetters, 2);
  }

  @ApplicationScoped
  static class Chain {
    @Inject Chain self;

    void on(@Observes AsyncFailure failure) {
      self.alert();
    }

    @Async
    @Durable
    void alert() {
      self.mail();
    }

    @Async
    void mail() {
      throw new IllegalStateException("no mail server");
    }
  }

  @Test
  void loopOfFailuresIsBrokenAlsoBeyondTheBroker() {
    cluster.run(Chain.class).mail();

    cluster.awaitLog("A failure observer led to it");
    cluster.stop();
    assertThat(probe.failures).hasSize(1);
  }

  @ApplicationScoped
  static class Stubborn {
    @Inject Probe probe;

    @Async(timeout = "1h")
    @Durable(maxAttempts = 1)
    void ignoreInterrupts() {
      probe.saw("started");
      while (probe.gate.getCount() > 0) {
        var unused = catchThrowable(probe::pass);
      }
    }
  }

  /** Keeps the alarms of timeouts, for the test to set off. */
  public static class Alarms implements Extension {
    final BlockingQueue<Runnable> set = new LinkedBlockingQueue<>();

    void on(@Observes Setup setup) {
      setup.useTimeoutTimer(
          (delay, action) -> {
            set.add(action);
            return () -> {};
          });
    }
  }

  @Test
  void bodyThatOutlastsItsTimeoutIsAWarningAndAFailureWhenItReturns() {
    Alarms alarms = new Alarms();
    cluster.with(() -> alarms).run(Stubborn.class).ignoreInterrupts();
    probe.next();

    Probe.next(alarms.set).run();

    cluster.awaitLog("its body ignores the interrupt");
    assertThat(probe.failures).isEmpty();
    probe.gate.countDown();
    assertThat(Probe.next(probe.failures).cause()).isInstanceOf(TimeoutException.class);
  }

  @ApplicationScoped
  static class Crowded {
    @Inject Probe probe;
    @Inject DurableCall call;

    /** Refuses more often than a consumer asks in one go, and then runs tasks on the consumer. */
    @Produces
    @Named
    static Executor full() {
      AtomicInteger asked = new AtomicInteger();
      return task -> {
        if (asked.incrementAndGet() <= 12) {
          throw new RejectedExecutionException("full");
        }
        task.run();
      };
    }

    @Async("full")
    @Durable(maxAttempts = 1)
    void work() {
      probe.saw(call.attempt());
    }
  }

  @Test
  void fullExecutorUsesNoAttempt() {
    cluster.run(Crowded.class).work();

    assertThat(probe.next()).isEqualTo(1);
    cluster.stop();
    assertThat(cluster.logged(Level.WARNING))
        .singleElement()
        .asString()
        .contains("no attempt used");
    assertThat(probe.failures).isEmpty();
  }
}
