package io.github.cdiasync.extension.internal.executors;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.managed.Concurrency;
import io.github.cdiasync.extension.internal.managed.ExecutorDefinition;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.extension.internal.tasks.Scheduler;
import io.github.cdiasync.extension.internal.tasks.Workers;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.text.Names;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;

/** The built-in, the configured and the defined pools. Each is built when it is first needed. */
public final class Pools {
  public static final String DEFAULT = "default";
  private static final Duration IDLE_TIME = Duration.ofSeconds(60);

  private final Settings settings;
  private final Platform platform;
  private final Concurrency concurrency;
  private final Setup setup;

  /** It exists once the deployment is valid. */
  final Supplier<Engine> engine;

  private final Set<String> configured;
  private final Map<String, Capacity> capacities = new ConcurrentHashMap<>();
  private final Map<String, PoolExecutor> built = new ConcurrentHashMap<>();
  private final Map<String, PoolExecutor> builtFromDefinitions = new ConcurrentHashMap<>();

  public Pools(Environment environment, Supplier<Engine> engine, Supplier<Set<String>> namesInUse) {
    this.settings = environment.settings();
    this.platform = environment.platform();
    this.concurrency = environment.concurrency();
    this.setup = environment.setup();
    this.engine = engine;
    this.configured = settings.executorNames(namesInUse);
  }

  /** The names that have settings. */
  Set<String> configured() {
    return configured;
  }

  /** The server's executor that the name stands for; empty if it is a pool of ours. */
  String jndiName(String name) {
    return settings.get(Key.JNDI, name);
  }

  public Capacity capacity(String name) {
    return capacities.computeIfAbsent(
        name,
        first ->
            new Capacity(
                name, settings.get(Key.QUEUE_SIZE, name), settings.get(Key.WAIT_WHEN_FULL, name)));
  }

  /** Whether the name asks for virtual threads and cannot have them. */
  boolean lacksVirtualThreads(String name) {
    return settings.get(Key.VIRTUAL, name) && platform.virtualFactory(name).isEmpty();
  }

  public PoolExecutor get(String name) {
    return built.computeIfAbsent(name, this::build);
  }

  /** The JNDI names of the executors that the application defines, where no server builds them. */
  Set<String> definedNames() {
    return concurrency.definedExecutors().keySet();
  }

  PoolExecutor defined(String jndiName) {
    ExecutorDefinition definition = requireNonNull(concurrency.definedExecutors().get(jndiName));
    return builtFromDefinitions.computeIfAbsent(jndiName, unused -> build(definition));
  }

  /** Our other resources, where no server has them. */
  List<Concurrency.Service> services() {
    return concurrency.services(() -> get(DEFAULT));
  }

  /** What a look-up of a JNDI name would give this thread, if the name is one of ours. */
  public Optional<Object> lookUp(String name) {
    if (name.equals(Concurrency.DEFAULT_EXECUTOR)) {
      return Optional.of(get(DEFAULT));
    }
    if (definedNames().contains(name)) {
      return Optional.of(defined(name));
    }
    return services().stream()
        .filter(service -> service.name().equals(name))
        .findFirst()
        .map(service -> service.lookUp().get());
  }

  /** The type of what {@link #lookUp} would give. It builds nothing. */
  public Optional<Class<?>> typeOf(String name) {
    if (name.equals(Concurrency.DEFAULT_EXECUTOR)) {
      return concurrency.executorTypes().stream().reduce((general, specific) -> specific);
    }
    return Optional.ofNullable(concurrency.definedExecutors().get(name))
        .<Class<?>>map(concurrency::typeOf)
        .or(
            () ->
                services().stream()
                    .filter(service -> service.name().equals(name))
                    .findFirst()
                    .map(Concurrency.Service::type));
  }

  Concurrency concurrency() {
    return concurrency;
  }

  private PoolExecutor build(String name) {
    Workers workers =
        workers(
            capacity(name),
            settings.find(Key.MAX_THREADS, name).map(set -> settings.get(Key.MAX_THREADS, name)),
            settings.get(Key.VIRTUAL, name));
    return concurrency.executor(workers, Concurrency.DEFAULT_CONTEXT);
  }

  /** A definition has no way to bound its queue, so that has no bound. */
  private PoolExecutor build(ExecutorDefinition definition) {
    Workers workers =
        workers(
            unbounded(definition.shortName()),
            Optional.of(definition.maxAsync()).filter(limit -> limit > 0),
            definition.virtual());
    return concurrency.executor(workers, definition);
  }

  private static Capacity unbounded(String name) {
    return new Capacity(name, Integer.MAX_VALUE, false);
  }

  private Workers workers(Capacity capacity, Optional<Integer> maxThreads, boolean virtual) {
    String name = capacity.executorName();
    Supplier<Scheduler> scheduler =
        () -> {
          Setup.Timers timers = setup.timersOr(engine.get().timer());
          // A run that is due is never refused: its task was counted when it was scheduled.
          Pool runs =
              pool(
                  name + "-scheduled",
                  unbounded(name),
                  maxThreads.filter(limit -> limit > Key.MAX_THREADS.fallback() && !virtual),
                  virtual);
          return new Scheduler(engine.get(), runs, capacity, timers.calls(), timers.schedules());
        };
    return new Workers(
        engine.get(),
        pool(name, capacity, maxThreads, virtual),
        new Lazy<>("the scheduler of " + Names.quote(name), scheduler));
  }

  private Pool pool(
      String role, Capacity capacity, Optional<Integer> maxThreads, boolean wantsVirtual) {
    Optional<ThreadFactory> virtual =
        wantsVirtual ? platform.virtualFactory(role) : Optional.empty();
    return engine
        .get()
        .newPool(
            maxThreads.orElse(virtual.isPresent() ? Integer.MAX_VALUE : Key.MAX_THREADS.fallback()),
            capacity,
            virtual.isPresent() ? Duration.ZERO : IDLE_TIME,
            virtual.orElseGet(() -> platform.factory(role)));
  }
}
