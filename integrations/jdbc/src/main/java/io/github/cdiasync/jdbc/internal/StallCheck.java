package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.store.StoreStall;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.runtime.Engine;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Looks for calls that stall in the database. It asks only about methods that this node is running.
 */
final class StallCheck {
  private final IdentityHashMap<DurableMethod, StoreStall> byMethod = new IdentityHashMap<>();
  private final Engine engine;
  private final Chore checks;

  StallCheck(
      Host host, Collection<DurableMethod> methods, int consumers, Demand demand, Claims claims) {
    engine = host.engine();
    Settings settings = host.environment().settings();
    for (List<DurableMethod> group :
        methods.stream().collect(Collectors.groupingBy(DurableMethod::bottleneck)).values()) {
      for (DurableMethod method : group) {
        if (method.options().rateLimit().isEmpty()) {
          byMethod.put(
              method,
              new StoreStall(host, "database", group, method.mostAtOnce(consumers, settings)));
        }
      }
    }
    checks =
        new Chore(
            host.engine(),
            settings.get(Key.STALL_AFTER).dividedBy(StoreStall.CHECKS),
            () -> check(demand, claims));
  }

  private void check(Demand demand, Claims claims) {
    byMethod.forEach(
        (method, stall) ->
            stall.saw(
                oldest(method, demand, claims)
                    .map(id -> new StoreStall.Oldest(id, method.name()))));
  }

  /** The oldest call that waits for a consumer here, or for the key of a call that runs here. */
  private Optional<String> oldest(DurableMethod method, Demand demand, Claims claims) {
    Optional<String> due =
        demand.isBehind(method.name()) ? claims.oldestDue(method.name()) : Optional.empty();
    if (due.isPresent() || method.options().key().isEmpty()) {
      return due;
    }
    List<Call> running = engine.calls(call -> call.plan() == method.plan());
    return running.isEmpty()
        ? due
        : claims.oldestBehind(
            running.stream().<@Nullable String>map(call -> call.invocation().storedId()).toList());
  }

  void start() {
    checks.start();
  }

  void stop() {
    checks.stop();
  }
}
