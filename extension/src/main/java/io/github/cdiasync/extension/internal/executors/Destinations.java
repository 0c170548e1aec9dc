package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.container.Container;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Keeps one destination for each executor, however many methods run on it. */
final class Destinations {
  private final Pools pools;
  private final Container container;

  /** By bean, by the name of a pool, or by a name and the JNDI names that it stands for. */
  private final Map<Object, Destination> known = new ConcurrentHashMap<>();

  /** The configured names that some method has resolved to. */
  final Set<String> usedPools = ConcurrentHashMap.newKeySet();

  Destinations(Pools pools, Container container) {
    this.container = container;
    this.pools = pools;
  }

  Destination of(Object key, String name, Supplier<Executor> executor) {
    return known.computeIfAbsent(key, unused -> unshared(name, executor));
  }

  boolean isOf(Object key, Destination destination) {
    return known.get(key) == destination;
  }

  Destination inJndi(String name, List<String> jndiNames, Supplier<Executor> executor) {
    return of(List.of(name, jndiNames), name, executor);
  }

  Destination pool(String name) {
    usedPools.add(name);
    return of(name, name, () -> pools.get(name));
  }

  /** For a name that may mean another executor in each module. */
  Destination unshared(String name, Supplier<Executor> executor) {
    return new Destination(name, executor, pools.engine, container);
  }
}
