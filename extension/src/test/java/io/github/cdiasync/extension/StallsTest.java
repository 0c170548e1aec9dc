package io.github.cdiasync.extension;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import javax.management.ObjectName;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The stall warning in a container. The engine's own tests check its timing, on a manual clock. */
class StallsTest {
  @RegisterExtension final App app = new App();

  @ApplicationScoped
  static class Limited {
    @Inject Limited self;

    @Async(maxConcurrency = 2)
    CompletionStage<String> nested(CompletionStage<?> pause) {
      return pause == null ? completedFuture("inner") : pause.thenCompose(x -> self.nested(null));
    }

    @Async(maxConcurrency = 1, timeout = "1s")
    CompletableFuture<String> stubborn(Gate gate) {
      gate.passStubbornly();
      return completedFuture("late");
    }
  }

  @BeforeEach
  void watchClosely() {
    app.set("stall-after", "100ms").set("shutdown-timeout", "0s");
  }

  private String awaitWarning(String text) {
    Waiting.until(text, () -> app.logs.warnings().stream().anyMatch(line -> line.contains(text)));
    return app.logs.warnings().stream().filter(line -> line.contains(text)).findFirst().get();
  }

  @Test
  void callsWhoseStagesHoldEveryPermitAndNeedAnother() {
    Limited bean = app.start(Limited.class).get(Limited.class);
    CompletableFuture<Void> pause = new CompletableFuture<>();
    bean.nested(pause);
    bean.nested(pause);
    Waiting.until("both have made their stages", () -> pause.getNumberOfDependents() == 2);
    pause.complete(null);

    assertThat(awaitWarning("maxConcurrency"))
        .contains("Limited.nested(CompletionStage)", "is stalled", "returned a stage");
  }

  @Test
  void bodyThatIgnoresItsTimeoutIsCountedAndNamed() throws Exception {
    Limited bean = app.start(Limited.class).get(Limited.class);
    Gate gate = app.gate();
    CompletableFuture<String> future = bean.stubborn(gate);
    gate.awaitArrivals(1);
    app.timer.advance(Duration.ofSeconds(1));
    Waiting.failureOf(future);

    assertThat(awaitWarning("still running"))
        .contains("Limited.stubborn(Gate)", "Gate.passStubbornly");
    assertThat(
            ManagementFactory.getPlatformMBeanServer()
                .getAttribute(
                    new ObjectName("io.github.cdiasync:application=main,type=Total"),
                    "Overrunning"))
        .isEqualTo(1L);
    assertThat(app.monitor().stats().total().overrunning()).isOne();

    gate.open();
    app.awaitIdle();
    assertThat(app.monitor().stats().total().overrunning()).isZero();
  }

  @Test
  void callThatWaitsForAThreadNamesWhatHasTheThreads() {
    Work work = app.set("executor.default.max-threads", "1").start(Work.class).get(Work.class);
    Gate gate = app.gate();
    work.pass(gate);
    gate.awaitArrivals(1);
    work.run(() -> {});

    assertThat(awaitWarning("Work.run(Runnable) on executor 'default' is stalled"))
        .contains("for a thread", "Work.pass(Gate)", "cdi-async-default-1", "Gate.pass");
  }
}
