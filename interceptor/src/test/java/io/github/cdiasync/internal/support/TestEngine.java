package io.github.cdiasync.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.call.FailureObservers;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.EngineSettings;
import io.github.cdiasync.internal.stages.ExecutorStage;
import io.github.cdiasync.internal.text.Stacks;
import io.github.cdiasync.internal.time.Pause;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A real engine for one test, which plays the executor, the timer and the application. */
public final class TestEngine implements BeforeEachCallback, AfterEachCallback {
  public static final Duration FOREVER = Duration.ofDays(1);

  /** The engine only reads the signatures. */
  public interface Bean {
    CompletableFuture<Object> ask();

    void tell();
  }

  public final Logs logs = new Logs();
  public final ManualTimer timer = new ManualTimer();
  public final Threads threads;
  public final Engine engine;

  /** What {@link #executor} has been given and nobody has run. */
  public final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

  /** An executor that only queues. */
  public final Stage executor;

  /** What a listener has heard, such as "started" and "FAILED". */
  public final List<String> heard = new CopyOnWriteArrayList<>();

  public final List<AsyncCallListener.Ending> endings = new CopyOnWriteArrayList<>();

  /** The events that synchronous observers got. */
  public final List<AsyncFailure> failures = new CopyOnWriteArrayList<>();

  public volatile Consumer<AsyncFailure> observer = failure -> {};
  public volatile Consumer<AsyncFailure> asyncObserver = failure -> {};

  /** The clock by which the engine reads its backlog. */
  public final AtomicLong nanos = new AtomicLong();

  public TestEngine() {
    this(false, false);
  }

  private TestEngine(boolean standalone, boolean recordsCallSites) {
    Application application = new Application();
    threads = new Threads(standalone);
    engine =
        new Engine(
            threads,
            application,
            () -> List.of(application),
            new EngineSettings(
                recordsCallSites,
                Stacks.WITHOUT_CONTAINER,
                Optional.empty(),
                name -> 0,
                nanos::get));
    executor = new ExecutorStage(tasks::add, engine);
  }

  public static TestEngine standalone() {
    return new TestEngine(true, false);
  }

  public static TestEngine recordingCallSites() {
    return new TestEngine(false, true);
  }

  public AsyncMethod futureMethod(Stage stages) {
    return futureMethod(stages, CallContext.PLAIN, Conventions.NONE);
  }

  public AsyncMethod futureMethod(Stage stages, CallContext context, Conventions conventions) {
    return new AsyncMethod(
        engine.plan(Bean.class, method("ask"), "test", stages, context, conventions));
  }

  public AsyncMethod voidMethod(Stage stages) {
    return voidMethod(stages, CallContext.PLAIN);
  }

  public AsyncMethod voidMethod(Stage stages, CallContext context) {
    return new AsyncMethod(
        engine.plan(Bean.class, method("tell"), "test", stages, context, Conventions.NONE));
  }

  /** An executor that runs each task on the thread that submits it. */
  public Stage inline() {
    return new ExecutorStage(Runnable::run, engine);
  }

  /** An executor that throws at whoever submits a task. */
  public Stage refusing(RuntimeException refusal) {
    return new ExecutorStage(
        task -> {
          throw refusal;
        },
        engine);
  }

  /** A pool of the engine's, whose threads have the role "worker". */
  public Pool newPool(int maxThreads, int queueSize) {
    return engine.newPool(
        maxThreads, new Capacity("test", queueSize, false), FOREVER, threads.allow("worker"));
  }

  public AsyncStats.Figures total() {
    return engine.stats().total();
  }

  /** The newest call in flight. */
  public Call lastCall() {
    List<Call> calls = engine.calls();
    return calls.get(calls.size() - 1);
  }

  /** Ends the call as its alarm would. */
  public void timeOut(Call call) {
    call.endLater(timeout(), true);
  }

  public static Ending timeout() {
    return Ending.of(AsyncOutcome.TIMED_OUT, new TimeoutException());
  }

  /** Runs the oldest task on this thread. */
  public void runNext() {
    tasks.remove().run();
  }

  public void runAll() {
    while (!tasks.isEmpty()) {
      runNext();
    }
  }

  /** Stops the engine, with no time to drain. */
  public void shutDown() {
    engine.shutDown(Duration.ZERO, Pause.SLEEP);
  }

  public static Method method(String name) {
    try {
      return Bean.class.getMethod(name);
    } catch (NoSuchMethodException e) {
      throw new LinkageError(name, e);
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    logs.attach();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    boolean interrupted = Thread.interrupted();
    try {
      engine.shutDown(
          Duration.ZERO,
          time -> {
            throw new InterruptedException("The test is over");
          });
    } finally {
      Thread.interrupted();
      threads.endAll();
      logs.detach();
    }
    assertThat(interrupted).as("an interrupt was left on the test's thread").isFalse();
  }

  private final class Application implements FailureObservers, AsyncCallListener {
    @Override
    public void notifySynchronous(AsyncFailure failure) {
      failures.add(failure);
      observer.accept(failure);
    }

    @Override
    public void notifyAsynchronous(AsyncFailure failure) {
      asyncObserver.accept(failure);
    }

    @Override
    public void submitted(AsyncCall call) {
      heard.add("submitted");
    }

    @Override
    public void started(AsyncCall call) {
      heard.add("started");
    }

    @Override
    public void retrying(AsyncCall call, int attempt, Throwable failure, Duration delay) {
      heard.add("retrying after " + attempt);
    }

    @Override
    public void ended(AsyncCall call, AsyncCallListener.Ending ending) {
      endings.add(ending);
      heard.add(ending.outcome().name());
    }
  }
}
