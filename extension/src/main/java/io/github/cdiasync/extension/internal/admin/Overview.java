package io.github.cdiasync.extension.internal.admin;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.Engine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The state of the whole application. A store that fails is part of the answer, not an exception.
 */
public final class Overview {
  private static final long PROBE_SECONDS = 5;

  private final Engine engine;
  private final KnownMethods methods;
  private final CallSource memory;
  private final Executor probers;
  private final List<StoreAdmin> stores;

  /** The latest probe of each store. Callers share one that hangs, so threads do not pile up. */
  private final Map<StoreAdmin, CompletableFuture<Void>> probes = new ConcurrentHashMap<>();

  /**
   * One method.
   *
   * @param executor empty if this node does not have the method, and only knows its stored calls
   */
  public record MethodState(
      String name, Optional<String> executor, boolean stored, boolean paused, MethodLoad load) {}

  /** All methods and nodes. The stores that have a problem are left out of both. */
  public record Reading(
      List<MethodState> methods, List<StoreAdmin.Node> nodes, Map<String, String> storeProblems) {}

  Overview(
      Engine engine,
      KnownMethods methods,
      CallSource memory,
      List<StoreAdmin> stores,
      Snapshot context) {
    this.probers = probe -> context.run(() -> engine.runOnCallbackThread(probe));
    this.engine = engine;
    this.methods = methods;
    this.memory = memory;
    this.stores = stores;
  }

  /** What is wrong with each store that cannot be used, by its place. It waits only briefly. */
  public Map<String, String> storeProblems() {
    Map<String, String> problems = new TreeMap<>();
    for (StoreAdmin store : stores) {
      try {
        probes
            .compute(
                store,
                (same, last) ->
                    last == null || last.isDone()
                        ? CompletableFuture.runAsync(store::probe, probers)
                        : last)
            .get(PROBE_SECONDS, TimeUnit.SECONDS);
      } catch (ExecutionException failed) {
        engine
            .failureLog()
            .warn(
                "The " + store.place() + " for durable calls cannot be used",
                requireNonNull(failed.getCause()));
        problems.put(store.place(), String.valueOf(requireNonNull(failed.getCause()).getMessage()));
      } catch (TimeoutException slow) {
        problems.put(store.place(), "it has not answered for " + PROBE_SECONDS + " seconds");
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        problems.put(store.place(), "the wait for its answer was interrupted");
      }
    }
    return problems;
  }

  public List<String> methodNames() {
    return methods.all().map(known -> known.plan().name()).toList();
  }

  /** The thread must have no transaction. */
  public Reading read() {
    Map<String, String> problems = storeProblems();
    List<StoreAdmin> usable =
        stores.stream().filter(store -> !problems.containsKey(store.place())).toList();
    Map<String, MethodLoad> loads = new TreeMap<>();
    Function<String, MethodLoad> load =
        name -> loads.computeIfAbsent(name, first -> new MethodLoad());
    Map<String, KnownMethods.Known> known = new HashMap<>();
    methods.all().forEach(method -> known.put(method.plan().name(), method));
    Set<String> paused = paused(usable);
    for (String name : Stream.concat(known.keySet().stream(), paused.stream()).toList()) {
      loads.put(name, new MethodLoad());
    }
    memory.addTo(load);
    usable.forEach(store -> store.sources(Selection.ALL).forEach(source -> source.addTo(load)));

    List<MethodState> all = new ArrayList<>();
    loads.forEach(
        (name, counted) -> {
          Optional<KnownMethods.Known> own = Optional.ofNullable(known.get(name));
          all.add(
              new MethodState(
                  name,
                  own.map(method -> method.plan().executorName()),
                  own.map(KnownMethods.Known::isStored).orElse(true),
                  paused.contains(name),
                  counted));
        });
    return new Reading(
        all, usable.stream().flatMap(store -> store.nodes().stream()).toList(), problems);
  }

  Set<String> paused(List<StoreAdmin> asked) {
    Set<String> names = new TreeSet<>();
    methods
        .all()
        .map(KnownMethods.Known::plan)
        .filter(MethodPlan::isPaused)
        .forEach(plan -> names.add(plan.name()));
    asked.forEach(store -> names.addAll(store.paused()));
    return names;
  }
}
