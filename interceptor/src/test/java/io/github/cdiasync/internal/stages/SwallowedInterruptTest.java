package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.time.RetryPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A body swallows the interrupt that should stop it, and returns an unfinished plain future. */
class SwallowedInterruptTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  @RegisterExtension final TestEngine rig = new TestEngine();

  private final List<NeverDone> returned = new ArrayList<>();

  private Future<?> swallow(Runnable stop) {
    stop.run();
    assertThat(Thread.interrupted()).isTrue();
    NeverDone never = new NeverDone();
    returned.add(never);
    return never;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void workerDoesNotWaitAfterARunTimeout(int attempts) {
    RetryPolicy policy =
        new RetryPolicy(attempts, MINUTE, MINUTE, List.of(Exception.class), List.of());
    Stage timed = new RunTimeouts(rig.timer, MINUTE, rig.executor);
    CompletableFuture<Object> call =
        rig.futureMethod(
                new Retries(rig.engine, rig.timer, policy, new Capacity("test", 2, false), timed))
            .call(() -> swallow(() -> rig.timer.advance(MINUTE)));

    rig.runAll();
    rig.timer.advance(MINUTE);
    rig.runAll();

    assertThat(failureOf(call)).isInstanceOf(TimeoutException.class);
    assertThat(returned).hasSize(attempts).allMatch(never -> never.isCancelled() && !never.blocked);
  }

  @Test
  void workerDoesNotWaitAfterACancel() {
    rig.futureMethod(rig.executor).call(() -> swallow(() -> rig.lastCall().cancel(true)));

    rig.runAll();

    assertThat(returned).singleElement().matches(never -> never.isCancelled() && !never.blocked);
  }

  /** Notes where a real one would block for ever. */
  private static final class NeverDone extends FutureTask<Object> {
    boolean blocked;

    NeverDone() {
      super(() -> "never run");
    }

    @Override
    public Object get() throws InterruptedException {
      blocked = !Thread.interrupted();
      throw new InterruptedException();
    }
  }
}
