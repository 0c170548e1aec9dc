package io.github.cdiasync.junit.internal;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.internal.spi.StandIns;
import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Engine;
import io.github.cdiasync.internal.engine.Stage;
import io.github.cdiasync.internal.stages.Commits;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.junit.AsyncCalls;
import io.github.cdiasync.junit.AsyncTest.Mode;
import java.lang.annotation.Annotation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.function.Executable;

/**
 * All that a test has in one container: what stands in for the server, and the means to steer it.
 */
final class Rig implements AsyncCalls {
  private static final long PAUSE = Duration.ofMillis(1).toNanos();

  final Tracker tracker = new Tracker();

  private final StandInTransactions transactions = new StandInTransactions();
  private final Dispatcher dispatcher = new Dispatcher(this::mode, transactions);
  private final Whereabouts whereabouts = new Whereabouts(tracker, dispatcher);
  private final Hangs hangs = new Hangs();
  private final TestClock clock =
      new TestClock(
          () -> mode() == Mode.THREADS ? Optional.of(engine().timer()) : Optional.empty());
  private final Watchdog watchdog = new Watchdog(this::suspect, this::timeout, this::hung);

  private volatile Options options;
  private volatile @Nullable Engine engine;
  private volatile boolean standsInForTransactions;
  private volatile boolean stopping;

  Rig(Options options) {
    this.options = options;
  }

  // The container's side.

  void changeSetup(Setup setup) {
    Options.Container wanted = options.container();
    setup.settings().putAll(wanted.settings());
    setup.useTimeoutTimer(clock);
    setup.use(
        new StandIns() {
          @Override
          public boolean replaces(String executorName) {
            return wanted.executors().contains(executorName);
          }

          @Override
          public boolean replaces(Class<? extends Annotation> qualifier) {
            return wanted.qualifiers().contains(qualifier);
          }

          @Override
          public boolean replacesUnboundNames() {
            return true;
          }

          @Override
          public Stage before(Stage executor) {
            return dispatcher.before(executor);
          }

          @Override
          public Optional<Commits> commits() {
            standsInForTransactions = true;
            return Optional.of(transactions);
          }

          @Override
          public void started(Engine started) {
            engine = started;
          }
        });
  }

  /** The deployment has succeeded. */
  void running() {
    watchdog.start();
  }

  void stopping() {
    stopping = true;
    dispatcher.letGo();
  }

  void stopped() {
    watchdog.stop();
    engine = null;
  }

  boolean isRunning() {
    return engine != null;
  }

  // JUnit's side.

  /** Begins one of several tests that share the container. */
  void beginTest(Options ofTest) {
    if (!ofTest.container().equals(options.container())) {
      throw new ExtensionConfigurationException(
          "This test shares its class's container, which has started, so its @AsyncTest cannot add"
              + " settings, executors or qualifiers. Move them to the class.");
    }
    options = ofTest;
  }

  void guard(Executable code) throws Throwable {
    hangs.guard(code);
  }

  /** Leaves no call in flight, and throws what is wrong or adds it to the test's own failure. */
  void settle(Optional<Throwable> testFailure) {
    List<AssertionError> problems = new ArrayList<>();
    Optional<AssertionError> ownWait = Optional.empty();
    boolean leftOpen = transactions.rollBackAll();
    if (testFailure.isEmpty()) {
      if (leftOpen) {
        problems.add(
            new AssertionError(
                "The test left its stand-in transaction open. Call commit() or rollback()."));
      }
      try {
        awaitIdle();
      } catch (AssertionError hang) {
        ownWait = Optional.of(hang);
      }
    }
    // A test that has failed may never open the latch that its calls wait for.
    List<Call> left = inFlight();
    if (testFailure.isPresent() && !left.isEmpty()) {
      problems.add(new AssertionError("The test ended with " + whereabouts.of(left)));
    }
    hangs.giveUp(left);
    // Both can run out at once. The watchdog's report was then written before any cancelling.
    Optional<AssertionError> watchdogs = hangs.takeReport();
    (watchdogs.isPresent() ? watchdogs : ownWait).ifPresent(hang -> problems.add(0, hang));
    tracker.takeUnexpected().forEach(failure -> problems.add(unexpected(failure)));
    if (testFailure.isPresent()) {
      problems.forEach(testFailure.get()::addSuppressed);
    } else if (!problems.isEmpty()) {
      problems.stream().skip(1).forEach(problems.get(0)::addSuppressed);
      throw problems.get(0);
    }
  }

  private static AssertionError unexpected(AsyncFailure failure) {
    return new AssertionError(
        failure.call()
            + " failed with "
            + failure.cause()
            + ". If that is intended, call AsyncCalls.expectFailure.",
        failure.cause());
  }

  /** What may be holding the test up. */
  private Optional<?> suspect() {
    List<Call> calls = inFlight();
    return calls.isEmpty() ? failureAwaitedInVain() : Optional.of(calls.get(0));
  }

  /** A call that has failed never gives the signal that its test may be waiting for. */
  private Optional<AsyncFailure> failureAwaitedInVain() {
    return hangs.testWaitsForEver() ? tracker.find(Throwable.class) : Optional.empty();
  }

  private void hung() {
    if (stopping) {
      return;
    }
    List<Call> calls = inFlight();
    if (calls.isEmpty()) {
      failureAwaitedInVain().ifPresent(failure -> hangs.found(tooLongAfter(failure), calls));
    } else {
      hangs.found(tooLong(calls), calls);
    }
  }

  private String tooLongAfter(AsyncFailure failure) {
    return tooLong(
        "the test still waiting, after " + failure.call() + " failed with " + failure.cause());
  }

  private String tooLong(List<Call> calls) {
    return tooLong(whereabouts.of(calls));
  }

  private String tooLong(String state) {
    return "The timeout of @AsyncTest (" + Names.duration(timeout()) + ") passed with " + state;
  }

  // The test's side.

  @Override
  public List<AsyncCall> waiting() {
    return inFlight().stream().filter(Call::isWaiting).<AsyncCall>map(call -> call).toList();
  }

  @Override
  public AsyncCall runNext() {
    if (mode() != Mode.MANUAL) {
      throw new IllegalStateException("runNext() needs @AsyncTest(mode = MANUAL), not " + mode());
    }
    return dispatcher
        .runNext()
        .orElseThrow(
            () -> new AssertionError("No call is ready to run. " + whereabouts.of(inFlight())));
  }

  @Override
  public void awaitIdle() {
    if (transactions.holdsCalls()) {
      throw new IllegalStateException(
          "An afterCommit call waits for this thread's stand-in transaction, so awaitIdle() would never end. Call commit() or rollback() first.");
    }
    await(this::isIdle, true);
  }

  @Override
  public AsyncFailure expectFailure(Class<? extends Throwable> type) {
    Objects.requireNonNull(type, "type");
    await(() -> tracker.find(type).isPresent() || isIdle(), true);
    Optional<AsyncFailure> found = tracker.find(type);
    if (found.isEmpty()) {
      throw new AssertionError(
          "All calls have ended, and no void call failed with " + type.getName());
    }
    AsyncFailure failure = found.get();
    tracker.expect(failure);
    await(() -> !tracker.isOpen(failure.call()), false);
    return failure;
  }

  @Override
  public void advanceTime(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("Time cannot go back: " + time);
    }
    clock.advance(
        time,
        () ->
            await(
                () -> inFlight().stream().noneMatch(c -> c.isEnded() && tracker.isOpen(c)), false));
  }

  @Override
  public void begin() {
    if (!standsInForTransactions) {
      throw new IllegalStateException(
          "This container has real transactions. Begin one with UserTransaction or @Transactional.");
    }
    transactions.begin();
  }

  @Override
  public void commit() {
    transactions.end(Commits.State.COMMITTED);
  }

  @Override
  public void rollback() {
    transactions.end(Commits.State.ROLLED_BACK);
  }

  private void await(BooleanSupplier done, boolean runCalls) {
    Deadline deadline = Deadline.after(timeout());
    while (!done.getAsBoolean()) {
      if (deadline.passed()) {
        throw new AssertionError(tooLong(inFlight()));
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new AssertionError("The test was interrupted with " + whereabouts.of(inFlight()));
      }
      if (!runCalls || dispatcher.runNext().isEmpty()) {
        LockSupport.parkNanos(PAUSE);
      }
    }
  }

  /** The count is exact, while a list can miss a call that another makes just before it ends. */
  private boolean isIdle() {
    int count = engine().inFlight();
    return count == 0
        || (hangs.hasGivenUp()
            && count == engine().calls().stream().filter(hangs::isGivenUp).count());
  }

  /** Leaves out calls that have been reported as hung, whose bodies may never return. */
  private List<Call> inFlight() {
    Engine running = engine;
    return running == null
        ? List.of()
        : running.calls().stream().filter(call -> !hangs.isGivenUp(call)).toList();
  }

  private Engine engine() {
    Engine running = engine;
    if (running == null) {
      throw new IllegalStateException("The test's container is not running");
    }
    return running;
  }

  private Mode mode() {
    return stopping ? Mode.THREADS : options.mode();
  }

  private Duration timeout() {
    return options.timeout();
  }
}
