package io.github.cdiasync.extension.support;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.extension.AsyncExtension;
import io.github.cdiasync.extension.internal.spi.Setup;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.inject.Singleton;
import java.lang.annotation.Annotation;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A real Weld container that a test starts with its own beans and settings, and its log. */
public final class App implements BeforeEachCallback, AfterEachCallback {
  private static final AtomicInteger IN_USE = new AtomicInteger();

  public final Logs logs = new Logs();
  public final ManualTimer timer = new ManualTimer();

  private final Map<String, String> settings = new HashMap<>();
  private final List<Consumer<Weld>> customisers = new ArrayList<>();
  private final List<Gate> gates = new CopyOnWriteArrayList<>();
  private WeldContainer container;
  private Set<Thread> earlierThreads;

  /** Sets {@code cdi-async.KEY}. */
  public App set(String key, String value) {
    return setRaw("cdi-async." + key, value);
  }

  public App setRaw(String key, String value) {
    settings.put(key, value);
    return this;
  }

  public App customise(Consumer<Weld> customiser) {
    customisers.add(customiser);
    return this;
  }

  /** Starts with discovery off. {@link Failures} is always among the beans. */
  public App start(Class<?>... beans) {
    Weld weld =
        new Weld(java.util.UUID.randomUUID().toString())
            .disableDiscovery()
            .skipShutdownHook()
            .addExtension(new AsyncExtension())
            .addExtension(new TestSetup(settings, timer))
            .addBeanClass(Failures.class)
            .addBeanClasses(beans);
    customisers.forEach(customiser -> customiser.accept(weld));
    container = weld.initialize();
    return this;
  }

  /** The report of a deployment that must fail. */
  public String failToStart(Class<?>... beans) {
    Throwable thrown = catchThrowable(() -> start(beans));
    assertThat(thrown).as("the deployment's failure").hasMessageContaining("cdi-async found");
    return thrown.getMessage();
  }

  public <T> T get(Class<T> type, Annotation... qualifiers) {
    return container.select(type, qualifiers).get();
  }

  public WeldContainer container() {
    return container;
  }

  public AsyncMonitor monitor() {
    return get(AsyncMonitor.class);
  }

  public void awaitIdle() {
    assertThat(monitor().awaitIdle(Waiting.GUARD)).as("no call in flight").isTrue();
  }

  public AsyncStats.Figures stats() {
    return monitor().stats().total();
  }

  /** Moves the clock, once a worker has set the given number of alarms. */
  public void advanceWithAlarms(int alarms, Duration time) {
    Waiting.until(alarms + " alarm(s) are set", () -> timer.alarmsSet() == alarms);
    timer.advance(time);
  }

  /** The failure events so far. The list stays readable after {@link #close}. */
  public List<AsyncFailure> failures() {
    return get(Failures.class).all;
  }

  /** A gate that is opened when the test ends, so that a failed test leaves no thread behind. */
  public Gate gate() {
    Gate gate = new Gate();
    gates.add(gate);
    return gate;
  }

  public void close() {
    if (container != null && container.isRunning()) {
      container.close();
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    IN_USE.incrementAndGet();
    earlierThreads = libraryThreads();
    logs.attach();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    boolean last = IN_USE.decrementAndGet() == 0;
    gates.forEach(Gate::open);
    try {
      close();
    } finally {
      logs.detach();
    }
    if (last) {
      assertNothingIsLeft();
    }
  }

  /** A thread that is still ending would write to the next test's log. */
  private void assertNothingIsLeft() {
    Waiting.until("the threads have ended", () -> earlierThreads.containsAll(libraryThreads()));
    assertThat(ManagementFactory.getPlatformMBeanServer().queryNames(null, null))
        .as("what a stopped application has left in JMX")
        .noneMatch(name -> name.getDomain().equals("io.github.cdiasync"));
  }

  private static Set<Thread> libraryThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("cdi-async-"))
        .collect(toSet());
  }

  @Singleton
  public static class Failures {
    final List<AsyncFailure> all = new CopyOnWriteArrayList<>();

    void on(@Observes @Priority(1) AsyncFailure failure) {
      all.add(failure);
    }
  }

  public static class TestSetup implements Extension {
    private final Map<String, String> settings;
    private final ManualTimer timer;

    TestSetup(Map<String, String> settings, ManualTimer timer) {
      this.settings = settings;
      this.timer = timer;
    }

    void on(@Observes Setup setup) {
      setup.settings().putAll(settings);
      setup.useTimeoutTimer(timer);
    }
  }
}
