package io.github.cdiasync.internal.runtime;

import static io.github.cdiasync.internal.support.Waiting.until;
import static io.github.cdiasync.internal.support.Waiting.untilEnded;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Without a server, one thread keeps the JVM alive for as long as there is work. */
class KeepAliveTest {
  @RegisterExtension final TestEngine rig = TestEngine.standalone();
  private final AsyncMethod method = rig.futureMethod(rig.executor);

  @Test
  void oneThreadLivesWhileCallsAreOpenAndAnotherForLaterOnes() {
    rig.threads.allow("keep-alive");
    method.returning("first");
    method.returning("second");
    assertThat(keepers())
        .singleElement()
        .matches(Thread::isAlive)
        .matches(thread -> !thread.isDaemon());

    rig.runAll();
    untilEnded(keepers().get(0));
    method.returning("later");

    assertThat(keepers()).hasSize(2).last().matches(Thread::isAlive);
  }

  @Test
  void threadStaysWhileACallIsOpenAndNotAfterShutdown() {
    rig.threads.allow("keep-alive");
    method.returning("open");
    Thread keeper = keepers().get(0);

    for (int look = 0; look < 3; look++) {
      long parks = parksOf(keeper);
      until("it has looked again", () -> !keeper.isAlive() || wokeAndParked(keeper, parks));
    }
    assertThat(keeper.isAlive()).isTrue();

    rig.engine.services.openCalls().close();
    untilEnded(keeper);
  }

  private boolean wokeAndParked(Thread keeper, long parksBefore) {
    rig.engine.keepAlive.wake();
    return parksOf(keeper) > parksBefore;
  }

  @SuppressWarnings("deprecation") // Java 17 has no threadId().
  private static long parksOf(Thread thread) {
    ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
    return info == null ? 0 : info.getWaitedCount();
  }

  @Test
  void threadOutlastsAnInterruptAndEndsWithItsWork() {
    AtomicInteger looks = new AtomicInteger();
    AtomicBoolean done = new AtomicBoolean();
    KeepAlive keepAlive =
        new KeepAlive(
            rig.threads.allow("keep-alive"), () -> looks.incrementAndGet() > 0 && done.get());
    keepAlive.ensure();
    Thread keeper = keepAlive.wake();
    try {
      keeper.interrupt();
      int before = looks.get();
      until("it has looked again", () -> keepAlive.wake() == keeper && looks.get() > before + 3);

      assertThat(keeper.isAlive()).isTrue();
      assertThat(keeper.isInterrupted()).as("would make it spin").isFalse();
    } finally {
      done.set(true);
    }
    untilEnded(keepAlive.wake());
  }

  @Test
  void taskKeepsTheJvmAliveToo() {
    rig.threads.allow("keep-alive");
    CompletableFuture<Void> release = new CompletableFuture<>();

    Task.of(rig.engine, release::join).submitTo(rig.newPool(1, 0), false);

    try {
      assertThat(keepers()).singleElement().matches(Thread::isAlive);
    } finally {
      release.complete(null);
    }
    untilEnded(keepers().get(0));
  }

  @Test
  void missingThreadIsAWarningAndTheNextCallTriesAgain() {
    method.returning("first");
    rig.threads.allow("keep-alive");
    method.returning("second");

    assertThat(rig.logs.warnings()).singleElement().asString().contains("keep the JVM alive");
    assertThat(keepers()).hasSize(1);
  }

  private List<Thread> keepers() {
    return rig.threads.made("keep-alive");
  }
}
