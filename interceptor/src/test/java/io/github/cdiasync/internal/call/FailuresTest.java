package io.github.cdiasync.internal.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.Task;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The failure of a void call reaches the observers, and the log unless one of them handles it. */
class FailuresTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final AsyncMethod method = rig.voidMethod(rig.executor);
  private final Exception failure = new IOException("broken");

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void failureIsLoggedUnlessHandled(boolean handled) {
    List<AsyncFailure> late = new ArrayList<>();
    rig.observer = handled ? AsyncFailure::markHandled : event -> {};
    rig.asyncObserver = late::add;

    method.throwing(failure);
    rig.runNext();

    assertThat(rig.failures)
        .isEqualTo(late)
        .extracting(AsyncFailure::cause)
        .containsExactly(failure);
    assertThat(rig.logs.errors()).isEqualTo(handled ? List.of() : List.of(method + " failed"));
    assertThat(rig.heard).endsWith("FAILED");
  }

  @Test
  void observerThatThrowsHidesNothing() {
    RuntimeException first = new IllegalStateException();
    RuntimeException second = new IllegalArgumentException();
    rig.observer =
        event -> {
          throw first;
        };
    rig.asyncObserver =
        event -> {
          throw second;
        };

    method.throwing(failure);
    rig.runNext();

    assertThat(rig.logs.causes(Level.SEVERE)).containsExactly(first, failure, second);
    assertThat(rig.engine.inFlight()).isZero();
  }

  @Test
  void failureThatAnObserverLedToIsLoggedButNotFired() {
    Exception next = new IOException("also broken");
    rig.observer =
        event -> {
          event.markHandled();
          method.running(() -> Task.of(rig.engine, () -> method.throwing(next)).run());
        };

    method.throwing(failure);
    rig.runNext();
    rig.runNext();
    rig.runNext();

    assertThat(rig.failures).extracting(AsyncFailure::cause).containsExactly(failure);
    assertThat(rig.logs.errors()).singleElement().asString().contains("no event is fired");
    assertThat(rig.logs.causes(Level.SEVERE)).containsExactly(next);
  }

  @Test
  void failureOfACallThatABodyMadeIsFired() {
    method.running(() -> method.throwing(failure));
    rig.runAll();

    assertThat(rig.failures).extracting(AsyncFailure::cause).containsExactly(failure);
  }

  @Test
  void observersOfACallThatNeverRanStillGetItsContext() {
    List<String> events = new ArrayList<>();
    rig.observer = event -> events.add("observer");
    Snapshot carried =
        task -> {
          events.add("apply");
          task.run();
          events.add("undo");
        };

    rig.voidMethod(rig.executor, CallContext.PLAIN.carrying(() -> carried)).returning("value");
    rig.lastCall().attempt().dropped("lost", null);

    assertThat(events).containsExactly("apply", "observer", "undo");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void contextThatBreaksLeavesExactlyOneEvent(boolean afterTheObservers) {
    Error broken = new AssertionError("no context");
    Snapshot carried =
        task -> {
          if (afterTheObservers) {
            task.run();
          }
          throw broken;
        };

    rig.voidMethod(rig.executor, CallContext.PLAIN.carrying(() -> carried)).returning("value");
    rig.lastCall().attempt().dropped("lost", null);

    assertThat(rig.failures).hasSize(1);
    assertThat(rig.logs.causes(Level.SEVERE)).contains(broken);
  }

  @Test
  void failedAttemptIsLeftToWhoeverRetriesIt() {
    Told attempt = new Told();
    attempt.attempt = true;

    method.plan().call(attempt);
    rig.runNext();
    method.plan().call(attempt);
    rig.shutDown();

    assertThat(attempt.finished).containsExactly(AsyncOutcome.FAILED, AsyncOutcome.SHUTDOWN);
    assertThat(rig.failures).isEmpty();
    assertThat(rig.logs.errors()).isEmpty();
  }

  /** Fails, and notes what the engine tells it. */
  private final class Told implements Invocation, Recipient {
    final List<String> events = new CopyOnWriteArrayList<>();
    final List<AsyncOutcome> finished = new CopyOnWriteArrayList<>();
    boolean attempt;
    boolean fromObserver;

    @Override
    public Object proceed() throws Exception {
      throw failure;
    }

    @Override
    public Object[] arguments() {
      return new Object[0];
    }

    @Override
    public Recipient recipient() {
      return attempt ? this : null;
    }

    @Override
    public boolean followsFromFailureHandling() {
      return fromObserver;
    }

    @Override
    public void runObservers(Runnable reporting) {
      events.add("before");
      reporting.run();
      events.add("after");
    }

    @Override
    public void finished(Call call) {
      finished.add(call.ending().outcome());
    }

    @Override
    public void deliver(Call call) {
      if (call.ending().outcome() == AsyncOutcome.TIMED_OUT) {
        events.add("timed out");
      }
    }
  }

  @Test
  void invocationSurroundsTheObserversOfItsFailure() {
    Told told = new Told();
    rig.observer = event -> told.events.add("observer");

    method.plan().call(told);
    rig.runNext();

    assertThat(told.events).containsExactly("before", "observer", "after");
  }

  @Test
  void attemptHearsOfItsTimeoutAndOfNoOtherEnding() {
    Told told = new Told();
    told.attempt = true;

    method.plan().call(told);
    rig.lastCall().attempt().dropped("lost", null);
    assertThat(told.events).isEmpty();
    method.plan().call(told);
    rig.timeOut(rig.lastCall());

    assertThat(told.events).containsExactly("timed out");
  }

  @Test
  void failureOfACallThatAnObserverElsewhereLedToReachesTheFollowerAlone() {
    List<AsyncFailure> unfired = new ArrayList<>();
    rig.engine.failures().followUnfired(unfired::add);
    Told told = new Told();
    told.fromObserver = true;

    method.plan().call(told);
    rig.runNext();

    assertThat(unfired).extracting(AsyncFailure::cause).containsExactly(failure);
    assertThat(rig.failures).isEmpty();
  }

  @Test
  void lastAttemptIsFiredOnTheThreadThatReportsIt() {
    AsyncCall call =
        AsyncCall.of(TestEngine.Bean.class, TestEngine.method("tell"), List.of(), "test");
    List<Boolean> handling = new ArrayList<>();
    rig.observer = event -> handling.add(rig.engine.isHandlingFailure());

    rig.engine.failures().report(call, failure, false);
    handling.add(rig.engine.isHandlingFailure());
    method.running(() -> handling.add(rig.engine.isHandlingFailure()));
    assertThat(rig.lastCall().isNested()).isFalse();
    rig.runNext();

    assertThat(rig.failures).extracting(AsyncFailure::call).containsExactly(call);
    assertThat(handling).containsExactly(true, false, false);
  }
}
