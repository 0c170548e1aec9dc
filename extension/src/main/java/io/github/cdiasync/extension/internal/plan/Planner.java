package io.github.cdiasync.extension.internal.plan;

import io.github.cdiasync.extension.internal.admin.KnownMethods;
import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.ejb.TwoPasses;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.SessionBean.LocalView;
import io.github.cdiasync.extension.internal.resolve.Options;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.schedule.Schedules;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.transactions.AttemptTransaction;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.stages.AfterCommit;
import io.github.cdiasync.internal.stages.Repeats;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;

/** Builds a method's plan: the stages that it asks for, and the context of its calls. */
public final class Planner {
  private final Environment environment;
  private final Engine engine;
  private final Optional<Transactions> transactions;
  private final DurableModule durable;
  private final StageBuilder stages;
  private final Function<Class<?>, CallContext> contexts;
  private final Schedules schedules;
  private final KnownMethods known;

  /** Takes, among the rest, the way to find the context for the calls of a bean class. */
  public Planner(
      DurableModule.Host host,
      Pools pools,
      DurableModule durable,
      Optional<AfterCommit> afterCommit,
      Function<Class<?>, CallContext> contexts,
      Schedules schedules,
      KnownMethods known) {
    this.environment = host.environment();
    this.engine = host.engine();
    this.transactions = host.transactions();
    this.durable = durable;
    this.stages = new StageBuilder(engine, environment.setup(), pools, afterCommit);
    this.contexts = contexts;
    this.schedules = schedules;
    this.known = known;
  }

  /** What the interceptor does with the method's calls. */
  public Routes.Route route(ResolvedMethod method) {
    Routes.Route route = asOnAPlainBean(method);
    return method.view().isEmpty() ? route : inTwoPasses(method, method.view().get(), route);
  }

  private Routes.Route inTwoPasses(ResolvedMethod method, LocalView view, Routes.Route firstPass) {
    Supplier<Object> bean =
        new Lazy<>(
            "a reference to " + view.bean(),
            () -> environment.beans().reference(view.bean(), view.method().getDeclaringClass()));
    boolean failuresRollBack = method.declared().companions().repeatsAttempts();
    return new TwoPasses(
        view.method(),
        bean,
        firstPass,
        environment.platform().ejbStartup(method.declared().beanClass()),
        new AttemptTransaction(transactions.orElseThrow(), failuresRollBack),
        engine);
  }

  private Routes.Route asOnAPlainBean(ResolvedMethod method) {
    if (durable.stores(method.declared())) {
      Options attempt = method.options().forOneAttempt();
      MethodPlan ofAttempts = plan(method.with(attempt), attempt.afterCommit());
      known.add(ofAttempts, method.options().key());
      return durable.route(method, ofAttempts);
    }
    Options options = method.options();
    // A test may have no store. Its durable calls then wait for the commit in memory.
    boolean standsIn = durable.carries(method.declared());
    MethodPlan plan = plan(method, options.afterCommit() || standsIn);
    known.add(plan, options.key());
    if (options.schedule().isPresent()) {
      schedules.add(method.declared(), method.view(), options.schedule().get(), plan);
    }
    if (standsIn) {
      return durable.route(method, plan);
    }
    return options.key().isEmpty() && options.dueTime().isEmpty()
        ? Routes.Route.following(plan)
        : new ReadingRoute(plan, options.key().orElse(null), options.dueTime().orElse(null));
  }

  private MethodPlan plan(ResolvedMethod method, boolean heldUntilCommit) {
    Declaration declared = method.declared();
    boolean submittedLater =
        heldUntilCommit || method.options().waitsInAStage() || method.view().isPresent();
    Supplier<Snapshot> atPause =
        () -> submittedLater ? Snapshot.NONE : method.destination().captureInItsPlace();
    Stage chain = stages.build(method, heldUntilCommit, durable.stores(declared) ? null : atPause);
    return engine.plan(
        declared.beanClass(),
        declared.method(),
        method.destination().name(),
        chain,
        contexts.apply(declared.beanClass()).carrying(() -> capture(method, submittedLater)),
        conventions(method, chain));
  }

  private Conventions conventions(ResolvedMethod method, Stage chain) {
    return method.declared().annotation().kind() == AsyncAnnotation.Kind.CONCURRENCY
        ? environment
            .concurrency()
            .asynchronous(
                method.destination()::executor,
                RollbackRules.applyTo(method.declared()),
                Repeats.in(chain))
        : Conventions.NONE;
  }

  /** This is a call's first use of its executor, so one that cannot be had refuses it here. */
  private Snapshot capture(ResolvedMethod method, boolean submittedLater) {
    try {
      // The container checks a session bean's roles again on the worker.
      return method.view().isPresent() && !method.destination().carriesContext()
          ? environment.platform().captureContext()
          : method.destination().captureContext(submittedLater);
    } catch (RuntimeException unusable) {
      throw new RejectedExecutionException(
          method + " was refused: its executor cannot be used: " + unusable, unusable);
    }
  }
}
