package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.failureOf;
import static io.github.cdiasync.it.control.Waiting.resultOf;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import jakarta.enterprise.concurrent.Asynchronous;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import jakarta.transaction.Transactional.TxType;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Concurrency's {@code Asynchronous.Result} in a method that has a transaction of its own. */
@InContainer
@Needs(no = SERVER)
class AsynchronousResultIT extends Fixture {
  @ApplicationScoped
  static class Calls {
    @Asynchronous
    @Transactional(TxType.REQUIRES_NEW)
    CompletableFuture<String> ask(Supplier<CompletableFuture<String>> body) {
      return body.get();
    }

    @Asynchronous
    @Transactional(TxType.REQUIRES_NEW)
    void tell(Runnable body) {
      body.run();
    }
  }

  @Inject Calls calls;

  @Test
  void reachesTheCallerAfterTheCommit() throws Exception {
    var future =
        calls.ask(
            () -> {
              beforeCompletion(gate::pass);
              var result = Asynchronous.Result.complete(notes.add("row"));
              ran.add(result.join());
              return result;
            });
    gate.awaitArrivals(1);
    assertThat(future).isNotDone();
    gate.open();

    assertThat(resultOf(future)).isEqualTo("row");
    assertThat(notes.all()).isEqualTo(ran).containsExactly("row");
  }

  @Test
  void failedCommitOutranksIt() throws Exception {
    notes.add("taken");
    var future =
        calls.ask(
            () -> {
              beforeCompletion(() -> notes.add("taken"));
              return Asynchronous.Result.complete("saved");
            });

    assertThat(failureOf(future)).hasStackTraceContaining("primary key violation");
  }

  @Test
  void failedFutureThatIsReturnedOutranksIt() throws Exception {
    var failure = new IllegalStateException();
    var future =
        calls.ask(
            () -> {
              Asynchronous.Result.complete(notes.add("lost"));
              return CompletableFuture.failedFuture(failure);
            });

    assertThat(failureOf(future)).isSameAs(failure);
    assertThat(notes.all()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void failingItIsLikeThrowing(boolean checked) throws Exception {
    Exception failure = checked ? new IOException() : new IllegalStateException();
    calls.tell(() -> writeAndFail("void", failure));
    var future =
        calls.ask(
            () -> {
              writeAndFail("future", failure);
              return null;
            });

    assertThat(failureOf(future)).isSameAs(failure);
    assertThat(failuresWhenIdle()).extracting(Failures.Seen::cause).containsExactly(failure);
    assertThat(notes.all()).hasSize(checked ? 2 : 0);
  }

  private void writeAndFail(String note, Exception failure) {
    notes.add(note);
    Asynchronous.Result.getFuture().completeExceptionally(failure);
  }

  @Test
  void canBeCompletedAfterTheMethodHasReturned() throws Exception {
    var result = new CompletableFuture<CompletableFuture<String>>();
    var future =
        calls.ask(
            () -> {
              CompletableFuture<String> own = Asynchronous.Result.getFuture();
              afterCompletion(() -> result.complete(own));
              return own;
            });
    resultOf(result).complete("later");

    assertThat(resultOf(future)).isEqualTo("later");
  }

  @Test
  void showsTheMethodThatItsCallerHasCancelled() throws Exception {
    var future =
        calls.ask(
            () -> {
              notes.add("lost");
              gate.pass();
              ran.add("cancelled: " + Asynchronous.Result.getFuture().isCancelled());
              return Asynchronous.Result.complete("too late");
            });
    gate.awaitArrivals(1);
    future.cancel(false);
    gate.open();

    awaitIdle();
    assertThat(ran).containsExactly("cancelled: true");
    assertThat(notes.all()).isEmpty();
  }
}
