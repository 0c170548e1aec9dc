package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.server.Platform;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.engine.Engine;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Pool;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;

/** The built-in pool and those from the settings. Each is built when it is first needed. */
public final class Pools {
  public static final String DEFAULT = "default";
  private static final Duration IDLE_TIME = Duration.ofSeconds(60);

  private final Settings settings;
  private final Platform platform;
  private final Supplier<Engine> engine;
  private final Set<String> configured;
  private final Map<String, PoolExecutor> built = new ConcurrentHashMap<>();

  public Pools(
      Settings settings,
      Platform platform,
      Supplier<Engine> engine,
      Collection<String> namesInUse) {
    this.settings = settings;
    this.platform = platform;
    this.engine = engine;
    this.configured = settings.executorNames(namesInUse);
  }

  /** The names that have settings. */
  public Set<String> configured() {
    return configured;
  }

  /** The server's executor that the name stands for; empty if it is a pool of ours. */
  public String jndiName(String name) {
    return settings.get(Key.JNDI, name);
  }

  public Capacity capacity(String name) {
    return new Capacity(
        name, settings.get(Key.QUEUE_SIZE, name), settings.get(Key.WAIT_WHEN_FULL, name));
  }

  /** Whether the name asks for virtual threads and cannot have them. */
  boolean lacksVirtualThreads(String name) {
    return settings.get(Key.VIRTUAL, name) && platform.virtualFactory(name).isEmpty();
  }

  public PoolExecutor get(String name) {
    return built.computeIfAbsent(name, this::build);
  }

  private PoolExecutor build(String name) {
    Optional<ThreadFactory> virtual =
        settings.get(Key.VIRTUAL, name) ? platform.virtualFactory(name) : Optional.empty();
    boolean unlimited = virtual.isPresent() && settings.find(Key.MAX_THREADS, name).isEmpty();
    Pool pool =
        engine
            .get()
            .newPool(
                unlimited ? Integer.MAX_VALUE : settings.get(Key.MAX_THREADS, name),
                capacity(name),
                virtual.isPresent() ? Duration.ZERO : IDLE_TIME,
                virtual.orElseGet(() -> platform.factory(name)));
    return new PoolExecutor(engine.get(), pool, platform::captureContext);
  }
}
