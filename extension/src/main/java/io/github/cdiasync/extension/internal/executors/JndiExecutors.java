package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.spi.StandIns;
import io.github.cdiasync.extension.internal.support.Jndi;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Finds executors by JNDI name, allowing for when each platform binds the application's own. */
final class JndiExecutors {
  private final Platform platform;
  private final Pools pools;
  private final StandIns standIns;
  private final Destinations destinations;
  private final LateNames lateNames = new LateNames();
  private final Map<String, Optional<Object>> lookups = new ConcurrentHashMap<>();

  JndiExecutors(Platform platform, Pools pools, StandIns standIns, Destinations destinations) {
    this.platform = platform;
    this.pools = pools;
    this.standIns = standIns;
    this.destinations = destinations;
  }

  /**
   * The application's own executor of that name, or else the server's.
   *
   * @param theDefault what the name "default" means if neither has it
   */
  Optional<Destination> byShortName(
      String name, ResolutionErrors errors, Supplier<Optional<Destination>> theDefault) {
    String own = "java:app/concurrent/" + name;
    if (pools.definedNames().contains(own) || isPromised(own) || lookUp(own).isPresent()) {
      return byJndiName(name, own, errors);
    }
    List<String> jndiNames = new ArrayList<>(List.of(own));
    jndiNames.addAll(platform.jndiNamesFor(name));
    for (String jndiName : jndiNames) {
      if (isLate(jndiName) && !name.equals(Pools.DEFAULT)) {
        return late(name, jndiNames, errors, later -> later.unknown(name, jndiNames));
      }
      Optional<Object> bound = lookUp(jndiName);
      if (bound.orElse(null) instanceof Executor servers && platform.bindsModuleByModule()) {
        // A later module's descriptor may yet define the application's own.
        return Optional.of(
            destinations.inJndi(
                name,
                List.of(own, jndiName),
                () -> Jndi.first(Executor.class, own).orElse(servers)));
      }
      if (bound.isPresent()) {
        return byJndiName(name, jndiName, errors);
      }
    }
    return name.equals(Pools.DEFAULT) ? theDefault.get() : errors.unknown(name, jndiNames);
  }

  Optional<Destination> byJndiName(String name, String jndiName, ResolutionErrors errors) {
    if (pools.definedNames().contains(jndiName)) {
      return Optional.of(
          destinations.inJndi(name, List.of(jndiName), () -> pools.defined(jndiName)));
    }
    if (isLate(jndiName)) {
      return late(
          name, List.of(jndiName), errors, later -> later.unbound(jndiName, Optional.empty()));
    }
    Optional<Object> bound = lookUp(jndiName);
    if (bound.orElse(null) instanceof Executor executor) {
      return Optional.of(destinations.inJndi(name, List.of(jndiName), () -> executor));
    }
    if (bound.isEmpty() && standIns.replacesUnboundNames()) {
      return Optional.of(destinations.pool(name));
    }
    if (bound.isEmpty() && (platform.hidesUntilFirstUse(jndiName) || isPromised(jndiName))) {
      String missing = errors.missing(jndiName);
      Supplier<Executor> atFirstUse =
          () ->
              Jndi.first(Executor.class, jndiName)
                  .orElseThrow(() -> new RejectedExecutionException(missing));
      return Optional.of(destinations.unshared(name, atFirstUse));
    }
    return errors.unbound(jndiName, bound);
  }

  void settleLateNames(Report report) {
    lookups.clear();
    lateNames.settle(report);
  }

  private Optional<Destination> late(
      String name,
      List<String> jndiNames,
      ResolutionErrors errors,
      Consumer<ResolutionErrors> complaint) {
    Report ifMissing = new Report();
    complaint.accept(errors.into(ifMissing));
    return Optional.of(
        destinations.inJndi(name, jndiNames, lateNames.firstOf(jndiNames, ifMissing)));
  }

  private boolean isLate(String jndiName) {
    return !lateNames.areSettled() && platform.bindsAtStart(jndiName) && lookUp(jndiName).isEmpty();
  }

  /** Whether the name is one that the application defines, in a module that may start later. */
  private boolean isPromised(String jndiName) {
    return pools.concurrency().asksServerFor(jndiName) && platform.bindsModuleByModule();
  }

  private Optional<Object> lookUp(String jndiName) {
    Optional<Object> known = lookups.get(jndiName);
    if (known == null) {
      known = Jndi.lookUp(jndiName);
      lookups.put(jndiName, known);
    }
    return known;
  }
}
