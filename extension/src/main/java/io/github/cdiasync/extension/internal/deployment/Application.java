package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.beans.PlugIns;
import io.github.cdiasync.extension.internal.context.CallRequestContext;
import io.github.cdiasync.extension.internal.context.Mdc;
import io.github.cdiasync.extension.internal.executors.ExecutorResolver;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.server.Platform;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.internal.spi.StandIns;
import io.github.cdiasync.extension.internal.spi.Transport;
import io.github.cdiasync.extension.internal.transactions.HeldFutures;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.call.FailureObservers;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.RequestScope;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.EngineSettings;
import io.github.cdiasync.internal.stages.AfterCommit;
import io.github.cdiasync.internal.stages.Commits;
import jakarta.enterprise.inject.spi.BeanManager;
import java.util.Optional;
import java.util.function.Supplier;

/** The parts that carry a deployed application's calls, and how they are wired together. */
final class Application {
  final Engine engine;
  final Monitor monitor;
  final ExecutorResolver executors;
  final Planner planner;
  final TransactionIsolation isolation;
  final HeldFutures heldFutures;
  final Transport.Host host;
  private final Optional<Transactions> transactions;

  Application(
      BeanManager beanManager,
      Setup setup,
      Settings settings,
      Platform platform,
      BeanCatalog beans,
      Pools pools,
      CallRequestContext requestContext,
      Optional<Transactions> transactions,
      FailureObservers observers) {
    PlugIns plugIns = new PlugIns(beans);
    engine =
        new Engine(
            platform,
            observers,
            plugIns.listeners(),
            new EngineSettings(
                settings.get(Key.CALL_SITES),
                Optional.of(settings.get(Key.STALL_AFTER)),
                executor -> pools.capacity(executor).queueSize(),
                setup.backlogClock()));
    Optional<AfterCommit> heldCalls =
        transactions.<Commits>map(real -> real).or(setup.standIns()::commits).map(AfterCommit::new);
    monitor = new Monitor(engine, heldCalls);
    heldFutures = () -> heldCalls.isPresent() && heldCalls.get().holdsAFuture();
    this.transactions = transactions;
    executors =
        new ExecutorResolver(
            beanManager, beans, settings, platform, pools, engine, setup.standIns());

    Supplier<Snapshot> logging = Mdc.ofAllLibraries();
    RequestScope requestScope =
        settings.get(Key.REQUEST_CONTEXT) ? requestContext : RequestScope.NONE;
    isolation = transactions.isPresent() ? transactions.get() : TransactionIsolation.NONE;
    host =
        new Transport.Host(
            beanManager,
            beans,
            settings,
            platform,
            engine,
            transactions,
            requestScope,
            setup.standIns() != StandIns.NONE);
    planner =
        new Planner(
            engine,
            settings,
            executors,
            pools,
            setup.timeoutTimer().orElse(engine.timer()),
            setup.standIns(),
            heldCalls,
            beanClass ->
                new CallContext(
                    () -> Snapshot.NONE,
                    isolation,
                    platform.loaders(beanClass),
                    logging,
                    requestScope,
                    plugIns.decoratorsFor(beanClass)));
  }

  RollbackRules rollbackRules(Inventory inventory) {
    return RollbackRules.of(engine, transactions, inventory.boundMethods());
  }
}
