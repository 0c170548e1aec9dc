package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.Mark;
import io.github.cdiasync.extension.internal.executors.Destination;
import io.github.cdiasync.extension.internal.executors.ExecutorChoice;
import io.github.cdiasync.extension.internal.executors.ExecutorResolver;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Setting;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.StandIns;
import io.github.cdiasync.extension.internal.spi.Transport;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.stages.AfterCommit;
import io.github.cdiasync.internal.stages.ConcurrencyLimit;
import io.github.cdiasync.internal.stages.Timeouts;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Timer;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Turns a declaration into a plan: its executor, the stages that it asks for, and its context. */
final class Planner {
  private final Engine engine;
  private final Settings settings;
  private final ExecutorResolver executors;
  private final Pools pools;
  private final Timer timeoutTimer;
  private final StandIns standIns;
  private final Optional<AfterCommit> heldCalls;
  private final Function<Class<?>, CallContext> contexts;

  private final Map<Transport.Places, ConcurrencyLimit> limits = new ConcurrentHashMap<>();
  private final Set<String> limitedExecutors = ConcurrentHashMap.newKeySet();
  private final Set<String> wantedNames = ConcurrentHashMap.newKeySet();

  Planner(
      Engine engine,
      Settings settings,
      ExecutorResolver executors,
      Pools pools,
      Timer timeoutTimer,
      StandIns standIns,
      Optional<AfterCommit> heldCalls,
      Function<Class<?>, CallContext> contexts) {
    this.engine = engine;
    this.settings = settings;
    this.executors = executors;
    this.pools = pools;
    this.timeoutTimer = timeoutTimer;
    this.standIns = standIns;
    this.heldCalls = heldCalls;
    this.contexts = contexts;
  }

  /**
   * Empty if the method has no executor; the report then says why.
   *
   * @param carried whether a transport sends its calls, with their caller's transaction
   */
  Optional<MethodPlan> plan(Declaration declared, boolean carried, Report report) {
    Options options = Options.of(declared, settings, report);
    // A test may have no broker to hold such a call until the commit.
    boolean held = options.afterCommit() || (carried && standIns != StandIns.NONE);
    return destination(declared, options, report)
        .map(found -> build(declared, options, held, found));
  }

  /** Reports what {@link #plan} would, for a method that gets no plan now. */
  void check(Declaration declared, Report report) {
    destination(declared, Options.of(declared, settings, report), report);
  }

  /**
   * Counts the settings of a replaced bean's method as used, since they apply again when the
   * replacement is gone, and returns the name of its executor. It reports nothing.
   */
  Optional<String> noteReplaced(Declaration declared) {
    Options options = Options.of(declared, settings, new Report());
    Optional<String> name =
        options.executor().map(choice -> choice.name().isEmpty() ? Pools.DEFAULT : choice.name());
    if (options.maxConcurrency() > 0) {
      name.ifPresent(limitedExecutors::add);
    }
    return name;
  }

  /** Reports a default executor that is set and does not exist, though no method runs on it. */
  void checkDefault(Report report) {
    Optional<Setting> chosen = settings.find(Key.DEFAULT_EXECUTOR, "");
    if (chosen.isPresent() && !wantedNames.contains("")) {
      executors.resolve(
          ExecutorChoice.named(""), Object.class, Subject.of("the default executor"), report);
    }
  }

  private Optional<Destination> destination(Declaration declared, Options options, Report report) {
    if (options.afterCommit() && heldCalls.isEmpty()) {
      report.add(
          Code.NO_TRANSACTIONS,
          declared.subject(),
          "it has afterCommit, and this runtime has no transaction manager, so calls start at once",
          "Provide a TransactionManager bean, as Narayana does, or remove afterCommit");
    }
    options.executor().ifPresent(choice -> wantedNames.add(choice.name()));
    Optional<Destination> destination =
        options
            .executor()
            .flatMap(
                choice ->
                    executors.resolve(choice, declared.beanClass(), declared.subject(), report));
    if (options.maxConcurrency() > 0) {
      destination.ifPresent(found -> limitedExecutors.add(found.name()));
    }
    return destination;
  }

  /** The chain is built from the executor back to the caller. */
  private MethodPlan build(
      Declaration declared, Options options, boolean held, Destination destination) {
    Stage stages = standIns.before(destination);
    if (options.maxConcurrency() > 0) {
      stages = limit(declared, options).before(stages, pools.capacity(destination.name()));
    }
    if (options.startTimeout().isPresent() || options.timeout().isPresent()) {
      stages =
          new Timeouts(
              timeoutTimer,
              options.startTimeout().orElse(null),
              options.timeout().orElse(null),
              stages);
    }
    if (held && heldCalls.isPresent()) {
      stages = heldCalls.get().before(stages);
    }
    boolean submittedLater = held || options.maxConcurrency() > 0;
    String description = Names.call(declared.beanClass(), declared.method(), destination.name());
    CallContext context =
        contexts
            .apply(declared.beanClass())
            .carrying(() -> capture(destination, submittedLater, description));
    Conventions conventions =
        declared.mark().kind() == Mark.Kind.CONCURRENCY
            ? pools
                .concurrency()
                .asynchronous(destination::executor, RollbackRules.applyTo(declared))
            : Conventions.NONE;
    return engine.plan(
        declared.beanClass(), declared.method(), destination.name(), stages, context, conventions);
  }

  /** This is a call's first use of its executor, so one that cannot be had refuses it here. */
  private static Snapshot capture(Destination destination, boolean submittedLater, String call) {
    try {
      return destination.captureContext(submittedLater);
    } catch (RuntimeException unusable) {
      throw new RejectedExecutionException(
          call + " was refused: its executor cannot be used: " + unusable, unusable);
    }
  }

  /** The limit on the method's calls, if it has one. Methods that share a limit get equal ones. */
  Optional<Transport.Places> places(Declaration declared, Report report) {
    return Optional.of(places(declared, Options.of(declared, settings, report)))
        .filter(places -> places.count() > 0);
  }

  private static Transport.Places places(Declaration declared, Options options) {
    Object owner = options.sharesLimit() ? declared.beanClass() : declared;
    return new Transport.Places(owner, options.maxConcurrency());
  }

  private ConcurrencyLimit limit(Declaration declared, Options options) {
    return limits.computeIfAbsent(
        places(declared, options), places -> new ConcurrencyLimit(places.count()));
  }

  Set<String> limitedExecutors() {
    return limitedExecutors;
  }

  /** The executor names that methods have asked for, known or not. */
  Set<String> wantedNames() {
    return wantedNames.stream()
        .map(n -> n.isEmpty() ? Pools.DEFAULT : n)
        .collect(Collectors.toSet());
  }
}
