package io.github.cdiasync.internal.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.internal.support.TestEngine;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The errors that a full heap causes while an outcome is delivered leave no future open. */
class FullHeapTest {
  @RegisterExtension final TestEngine rig = new TestEngine();

  private CompletableFuture<Object> failingCallThatMeets(Error... errors) {
    Queue<Error> left = new ArrayDeque<>(List.of(errors));
    Stage stage =
        new Stage() {
          @Override
          public void accept(Attempt attempt, boolean onCaller) {
            rig.tasks.add(attempt);
          }

          @Override
          public boolean holdsPermits() {
            return true;
          }

          @Override
          public void delivering(Call call) {
            if (!left.isEmpty()) {
              throw left.remove();
            }
          }
        };
    return rig.futureMethod(stage).throwing(new IllegalStateException());
  }

  @Test
  void deliveryIsRepeatedAlsoIfTheJdkWrappedTheError() {
    CompletableFuture<Object> future =
        failingCallThatMeets(new OutOfMemoryError(), new InternalError(new OutOfMemoryError()));

    rig.runAll();

    assertThat(future).isCompletedExceptionally();
    assertThat(rig.heard).endsWith("FAILED");
  }

  @Test
  void futureCompletesEvenIfAClassIsBroken() {
    Error broken = new NoClassDefFoundError();
    CompletableFuture<Object> future = failingCallThatMeets(broken);

    assertThatThrownBy(rig::runAll).isSameAs(broken);

    assertThat(future).isCompletedExceptionally();
    assertThat(rig.engine.calls()).isEmpty();
  }
}
