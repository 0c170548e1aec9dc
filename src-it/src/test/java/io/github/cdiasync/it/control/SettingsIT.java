package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.reasonOf;
import static io.github.cdiasync.it.control.Waiting.resultOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

/** The values are in {@link Packaging}. */
@InContainer
class SettingsIT extends Fixture {
  @ApplicationScoped
  static class Calls {
    @Async("${pool.for.reports}")
    CompletableFuture<String> report(Gate gate) {
      gate.pass();
      return completedFuture(Thread.currentThread().getName());
    }

    @Async
    CompletableFuture<String> overridden() {
      return completedFuture("ran");
    }
  }

  @Inject Calls calls;

  @Test
  void microProfileConfigNamesAndSizesAPoolAndBeatsOurFile() throws Exception {
    var first = calls.report(gate);
    calls.report(gate);
    calls.report(gate);
    assertThatThrownBy(() -> calls.report(gate))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("cdi-async.executor.configured.queue-size");
    gate.open();

    assertThat(resultOf(first)).startsWith("cdi-async-configured-");
  }

  @Test
  void settingTurnsAfterCommitOnForOneMethod() throws Exception {
    transaction.begin();
    var future = calls.overridden();
    transaction.rollback();

    assertThat(reasonOf(future)).isEqualTo(Reason.ROLLED_BACK);
  }
}
