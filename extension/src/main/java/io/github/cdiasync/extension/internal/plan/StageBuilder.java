package io.github.cdiasync.extension.internal.plan;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.executors.ScheduledRuns;
import io.github.cdiasync.extension.internal.model.SessionBean.LocalView;
import io.github.cdiasync.extension.internal.resolve.Options;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.settings.Rate;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.stages.AfterCommit;
import io.github.cdiasync.internal.stages.ConcurrencyLimit;
import io.github.cdiasync.internal.stages.Delays;
import io.github.cdiasync.internal.stages.KeyQueues;
import io.github.cdiasync.internal.stages.Merging;
import io.github.cdiasync.internal.stages.PauseGate;
import io.github.cdiasync.internal.stages.RateLimit;
import io.github.cdiasync.internal.stages.RefusedRetries;
import io.github.cdiasync.internal.stages.Repeats;
import io.github.cdiasync.internal.stages.Retries;
import io.github.cdiasync.internal.stages.RunTimeouts;
import io.github.cdiasync.internal.stages.Timeouts;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Builds the chain of stages for each method, and keeps what several methods share. */
final class StageBuilder {
  private final Engine engine;
  private final Setup setup;
  private final Setup.Timers timers;
  private final Setup.Timers handOvers;
  private final Pools pools;
  private final Optional<AfterCommit> afterCommit;
  private final Map<Options.Shared<Integer>, ConcurrencyLimit> limits = new ConcurrentHashMap<>();
  private final Map<Options.Shared<Rate>, RateLimit> rates = new ConcurrentHashMap<>();
  private final Map<Class<?>, ConcurrencyLimit> instances = new ConcurrentHashMap<>();
  private final Map<Class<?>, KeyQueues> keys = new ConcurrentHashMap<>();

  StageBuilder(Engine engine, Setup setup, Pools pools, Optional<AfterCommit> afterCommit) {
    this.engine = engine;
    this.setup = setup;
    this.timers = setup.timersOr(engine.timer());
    this.handOvers = setup.timersOr(engine.handOverTimer());
    this.pools = pools;
    this.afterCommit = afterCommit;
  }

  /**
   * The chain is built from the executor back to the caller.
   *
   * @param atPause captures what a paused call needs of its thread; null if a store does the
   *     pausing
   */
  Stage build(
      ResolvedMethod method, boolean heldUntilCommit, @Nullable Supplier<Snapshot> atPause) {
    Capacity capacity = pools.capacity(method.destination().name());
    Stage executor =
        setup
            .standIns()
            .before(
                method.options().runAt().isPresent()
                    ? new ScheduledRuns(method.destination())
                    : method.destination());
    Stage attempts = forEachAttempt(method, capacity, executor);
    Stage stages =
        forTheCall(
            method,
            capacity,
            atPause == null ? attempts : new PauseGate(engine, capacity, atPause, attempts));
    return heldUntilCommit && afterCommit.isPresent() ? afterCommit.get().before(stages) : stages;
  }

  private Stage forEachAttempt(ResolvedMethod method, Capacity capacity, Stage executor) {
    Options options = method.options();
    Stage stages = executor;
    if (options.retry().isPresent()) {
      stages = new RefusedRetries(engine.handOverTimer(), stages);
    }
    if (options.runTimeout().isPresent()) {
      stages = new RunTimeouts(timers.calls(), options.runTimeout().get(), stages);
    }
    int bodies = method.view().map(LocalView::mostBodies).orElse(0);
    if (bodies > 0 && options.maxConcurrency().isEmpty()) {
      stages =
          instances
              .computeIfAbsent(
                  method.declared().beanClass(), first -> ConcurrencyLimit.ofBodies(bodies))
              .before(stages, capacity);
    }
    if (options.rateLimit().isPresent()) {
      stages =
          rates
              .computeIfAbsent(options.rateLimit().get(), this::rateLimit)
              .before(stages, capacity);
    }
    if (options.maxConcurrency().isPresent()) {
      stages =
          limits
              .computeIfAbsent(
                  options.maxConcurrency().get(), limit -> new ConcurrencyLimit(limit.value()))
              .before(stages, capacity);
    }
    return stages;
  }

  private RateLimit rateLimit(Options.Shared<Rate> rate) {
    RateLimit limit = new RateLimit(rate.value().count(), rate.value().window(), handOvers.calls());
    engine.endAtShutdown(limit::dueAfter);
    return limit;
  }

  private Stage forTheCall(ResolvedMethod method, Capacity capacity, Stage attempts) {
    Options options = method.options();
    Stage stages = attempts;
    if (options.retry().isPresent()) {
      stages = new Retries(engine, handOvers.retries(), options.retry().get(), capacity, stages);
    }
    if (options.runAt().isPresent()) {
      boolean ownTransaction = RollbackRules.applyTo(method.declared());
      stages =
          new Repeats(
              engine,
              handOvers.schedules(),
              options.runAt().get(),
              ownTransaction,
              capacity,
              stages);
    }
    KeyQueues queues = options.isKeyed() ? keyQueues(method) : null;
    if (queues != null) {
      stages = queues.before(stages, capacity);
    }
    if (options.startTimeout().isPresent() || options.timeout().isPresent()) {
      stages =
          new Timeouts(
              timers.calls(),
              options.startTimeout().orElse(null),
              options.timeout().orElse(null),
              stages);
    }
    if (options.isDelayed()) {
      stages =
          new Delays(
              engine,
              handOvers.calls(),
              options.delay(),
              options.dueTime().isPresent(),
              capacity,
              stages);
    }
    if (options.whenBusy() != Async.WhenBusy.QUEUE) {
      boolean replace = options.whenBusy() == Async.WhenBusy.REPLACE;
      stages = new Merging(replace, options.isDelayed() ? null : queues, capacity, stages);
    }
    return stages;
  }

  /** A method with no key of its own has one queue, which it shares with no other. */
  private KeyQueues keyQueues(ResolvedMethod method) {
    return method.options().key().isEmpty()
        ? new KeyQueues()
        : keys.computeIfAbsent(method.declared().beanClass(), first -> new KeyQueues());
  }
}
