package io.github.cdiasync.extension.internal.bootstrap;

import io.github.cdiasync.extension.internal.admin.Admin;
import io.github.cdiasync.extension.internal.admin.ApplicationContext;
import io.github.cdiasync.extension.internal.admin.CallIds;
import io.github.cdiasync.extension.internal.admin.KnownMethods;
import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.extension.internal.beans.PlugIns;
import io.github.cdiasync.extension.internal.context.CallRequestContext;
import io.github.cdiasync.extension.internal.context.FailureEvents;
import io.github.cdiasync.extension.internal.context.Mdc;
import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.monitoring.Monitor;
import io.github.cdiasync.extension.internal.plan.Planner;
import io.github.cdiasync.extension.internal.schedule.Schedules;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.transactions.HeldFutures;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.RequestScope;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.EngineSettings;
import io.github.cdiasync.internal.stages.AfterCommit;
import io.github.cdiasync.internal.stages.Commits;
import io.github.cdiasync.internal.text.Stacks;
import java.util.Optional;
import java.util.function.Supplier;

/** The parts that carry a valid application's calls. They are wired here, once. */
final class AsyncRuntime {
  final Engine engine;
  final Monitor monitor;
  final TransactionIsolation isolation;
  final HeldFutures heldFutures;
  final RollbackRules rollbackRules;
  final Schedules schedules;
  final DurableModule.Host host;
  final ApplicationContext context = new ApplicationContext();
  final CallIds ids = new CallIds();
  final Lazy<Operations> admin;
  private final KnownMethods methods = new KnownMethods();

  private final Environment environment;
  private final Optional<AfterCommit> afterCommit;
  private final PlugIns plugIns;
  private final Supplier<Snapshot> logging = Mdc.ofAllLibraries();

  AsyncRuntime(
      Environment environment,
      AsyncBeans model,
      Pools pools,
      CallRequestContext requestContext,
      Optional<Transactions> transactions,
      DurableModule durable) {
    this.environment = environment;
    plugIns = new PlugIns(environment.beans());
    engine =
        new Engine(
            environment.platform(),
            new FailureEvents(environment.beanManager(), requestContext),
            plugIns.listeners(),
            engineSettings(environment, pools));
    afterCommit = commits(environment, transactions).map(AfterCommit::new);
    monitor = new Monitor(engine, afterCommit);
    isolation = transactions.isPresent() ? transactions.get() : TransactionIsolation.NONE;
    heldFutures = () -> afterCommit.isPresent() && afterCommit.get().holdsAFuture();
    rollbackRules = RollbackRules.of(engine, transactions, model.boundMethods());
    schedules = new Schedules(environment, model, engine);
    admin =
        new Lazy<>(
            "AsyncAdmin",
            () ->
                new Admin(
                    engine,
                    environment.settings(),
                    ids,
                    methods,
                    schedules,
                    durable.admins(),
                    isolation,
                    context));
    boolean ownRequests = environment.settings().get(Key.REQUEST_CONTEXT);
    host =
        new DurableModule.Host(
            environment,
            engine,
            transactions,
            ownRequests
                ? environment.container().requestScope().orElse(requestContext)
                : RequestScope.NONE);
  }

  /** The transactions that {@code afterCommit} waits for: the real ones, or else a test's. */
  static Optional<Commits> commits(Environment environment, Optional<Transactions> transactions) {
    return transactions.isPresent()
        ? Optional.of(transactions.get())
        : environment.setup().standIns().commits();
  }

  private static EngineSettings engineSettings(Environment environment, Pools pools) {
    return new EngineSettings(
        environment.settings().get(Key.CALL_SITES),
        new Stacks(name -> environment.container().owns(name) || environment.platform().owns(name)),
        Optional.of(environment.settings().get(Key.STALL_AFTER)),
        executor -> pools.capacity(executor).queueSize(),
        environment.setup().backlogClock());
  }

  Planner planner(Pools pools, DurableModule durable) {
    return new Planner(host, pools, durable, afterCommit, this::contextFor, schedules, methods);
  }

  private CallContext contextFor(Class<?> beanClass) {
    return new CallContext(
        () -> Snapshot.NONE,
        isolation,
        environment.platform().loaders(beanClass),
        environment.platform().withOwnContext(logging),
        host.requestScope(),
        plugIns.decoratorsFor(beanClass));
  }
}
