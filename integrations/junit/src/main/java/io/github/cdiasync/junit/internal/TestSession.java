package io.github.cdiasync.junit.internal;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.PeriodicCheck;
import io.github.cdiasync.junit.AsyncTest.Mode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.function.Executable;

/**
 * The parts that a test has in one container, and that container's life. {@link TestControl} and
 * the {@link FailureVerifier} work on them.
 */
final class TestSession {
  final Tracker tracker = new Tracker();
  final StandInTransactions transactions = new StandInTransactions();
  final Dispatcher dispatcher = new Dispatcher(this::mode, transactions, this::helpAlong);
  final CallReport callReport = new CallReport(tracker, dispatcher);
  final Hangs hangs = new Hangs();
  final TestClock clock =
      new TestClock(
          () -> mode() == Mode.THREADS ? Optional.of(engine().timer()) : Optional.empty());

  private final FailureVerifier verifier = new FailureVerifier(this);
  private final Watchdog watchdog = new Watchdog(verifier::suspect, this::timeout, this::hung);

  private final Set<Call> awaitedCalls = ConcurrentHashMap.newKeySet();

  private volatile @Nullable PeriodicCheck retrySkipper;
  private volatile Options options;
  private volatile @Nullable Engine engine;
  private volatile boolean stopping;

  TestSession(Options options) {
    this.options = options;
  }

  void changeSetup(Setup setup) {
    setup.settings().putAll(options.container().settings());
    setup.use(clock.timers());
    setup.use(new ServerStandIn(options.container(), this));
  }

  void started(Engine started) {
    retrySkipper =
        new PeriodicCheck(started.timer(), Duration.ofMillis(1), this::skipRetriesWhileAwaited);
    engine = started;
    started.failures().followUnfired(tracker::failed);
  }

  /** A thread waits for a call's future, which says that it is time to run calls and retries. */
  private void helpAlong(Call awaited) {
    if (mode() == Mode.THREADS) {
      awaitedCalls.add(awaited);
      requireNonNull(retrySkipper).start();
      return;
    }
    boolean wentOn = true;
    while (wentOn && !awaited.isEnded()) {
      wentOn = dispatcher.runNext().isPresent() || clock.skipToNextRetry();
    }
  }

  private boolean skipRetriesWhileAwaited() {
    awaitedCalls.removeIf(Call::isEnded);
    if (awaitedCalls.isEmpty()) {
      return false;
    }
    clock.skipToNextRetry();
    return true;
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

  void settle(Optional<Throwable> testFailure) {
    verifier.settle(testFailure);
  }

  private void hung() {
    if (!stopping) {
      verifier.hung();
    }
  }

  String tooLong(String state) {
    return "The timeout of @AsyncTest (" + Names.duration(timeout()) + ") passed with " + state;
  }

  /** Leaves out calls that have been reported as hung, whose bodies may never return. */
  List<Call> open() {
    Engine running = engine;
    return running == null
        ? List.of()
        : running.calls().stream().filter(call -> !hangs.isGivenUp(call)).toList();
  }

  /** The same, without the calls that are not yet due. */
  List<Call> inFlight() {
    return open().stream()
        .filter(call -> call.attempt().waitsFor() != Stage.Wait.TIME || call.isEnded())
        .toList();
  }

  Engine engine() {
    Engine running = engine;
    if (running == null) {
      throw new IllegalStateException("The test's container is not running");
    }
    return running;
  }

  Mode mode() {
    return stopping ? Mode.THREADS : options.mode();
  }

  Duration timeout() {
    return options.timeout();
  }
}
