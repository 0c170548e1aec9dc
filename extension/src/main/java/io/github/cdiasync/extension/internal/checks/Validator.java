package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.executors.PoolChecks;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.resolve.MethodResolver;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.scan.Bindings;
import io.github.cdiasync.extension.internal.scan.ProducedBeans;
import io.github.cdiasync.extension.internal.selfcalls.DelegateCalls;
import io.github.cdiasync.extension.internal.selfcalls.SelfCallChecks;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Environment;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.DeploymentException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Runs every check over the model. It creates no bean and needs no engine. */
public final class Validator {
  private final Environment environment;
  private final AsyncBeans model;
  private final ProducedBeans products;
  private final Pools pools;
  private final DurableModule durable;
  private final MethodResolver resolver;
  private final ClassChecks classChecks;
  private final EjbChecks ejbChecks;

  public Validator(
      Environment environment,
      AsyncBeans model,
      ProducedBeans products,
      Pools pools,
      DurableModule durable,
      boolean hasTransactions) {
    this.environment = environment;
    this.model = model;
    this.products = products;
    this.pools = pools;
    this.durable = durable;
    this.resolver = new MethodResolver(environment, pools, hasTransactions);
    this.ejbChecks = new EjbChecks(environment, resolver, durable);
    this.classChecks = new ClassChecks(new Bindings(environment.beanManager()));
  }

  /** Whether a final class makes the container fail, in its own words, before we can validate. */
  public static boolean mustReportEarly(AsyncBeans model) {
    return model.deployed().stream()
        .anyMatch(c -> Modifier.isFinal(c.javaClass().getModifiers()) && !c.rejected().isEmpty());
  }

  /** Checks the whole application, and returns the methods to plan. */
  public List<ResolvedMethod> check(Report report) {
    List<AsyncClass> deployed = model.deployed();
    List<ResolvedMethod> methods = new ArrayList<>();
    for (AsyncClass found : deployed) {
      methods.addAll(check(found, report));
    }
    for (Class<?> product : model.others().interceptedProducts()) {
      products.written(product).stream()
          .filter(declared -> MethodChecks.check(declared, report))
          .forEach(declared -> resolver.resolve(declared, report));
    }
    checkSynchronousCalls(deployed, report);
    new CompanionChecks(model, products).check(report);
    checkOtherBeans(report);
    checkExecutors(report);
    durable.check(environment, report);
    environment.settings().reportUnknownKeys(!environment.isUnderTest());
    return methods;
  }

  /** Checks one class, and returns its methods to plan. */
  public List<ResolvedMethod> check(AsyncClass found, Report report) {
    classChecks.check(found, report);
    for (Declaration declared : found.rejected()) {
      resolver.resolve(declared, report); // To show all of a method's mistakes at once.
    }
    List<ResolvedMethod> methods = new ArrayList<>();
    if (found.ejb() && !ejbChecks.standsIn(found)) {
      methods.addAll(ejbChecks.check(found, report));
    } else {
      for (Declaration declared : found.bound()) {
        resolver.resolve(declared, report).ifPresent(methods::add);
      }
    }
    for (ResolvedMethod method : methods) {
      checkIfDurable(method, report);
    }
    if (methods.size() > 1) {
      checkKeysAreAlike(methods, report);
    }
    return methods;
  }

  /** Checks a method that an {@code InterceptionFactory} intercepts. Empty if it has no plan. */
  public Optional<ResolvedMethod> checkProduct(
      Class<?> type, Method method, AsyncQualified binding, Report report) {
    Optional<ResolvedMethod> resolved =
        products
            .declare(type, method, binding)
            .filter(declared -> MethodChecks.check(declared, report))
            .flatMap(declared -> resolver.resolve(declared, report));
    resolved.ifPresent(found -> checkIfDurable(found, report));
    return resolved;
  }

  private void checkIfDurable(ResolvedMethod method, Report report) {
    if (durable.carries(method.declared())) {
      durable.check(method, report);
    }
  }

  /** Calls in memory and in a store cannot wait for each other. */
  private void checkKeysAreAlike(List<ResolvedMethod> ofOneBean, Report report) {
    List<Declaration> keyed =
        ofOneBean.stream()
            .filter(m -> m.options().key().isPresent())
            .map(ResolvedMethod::declared)
            .toList();
    if (keyed.stream().anyMatch(durable::carries)) {
      keyed.stream()
          .filter(declared -> !durable.carries(declared))
          .forEach(
              declared ->
                  report.add(
                      Code.CANNOT_BE_DURABLE,
                      declared.subject(),
                      "it has a key and is not durable, while another keyed method of its bean is",
                      "Add @Async.Durable, or move the method to another bean"));
    }
  }

  /** Finds the methods that look asynchronous, and that some or all calls find synchronous. */
  private void checkSynchronousCalls(List<AsyncClass> deployed, Report report) {
    if (!environment.container().interceptsCallsOnThis()) {
      SelfCallChecks.check(deployed, report);
    }
    new DelegateCalls(environment.beanManager(), model.others().decorators())
        .check(deployed, report);
    new ProducerChecks(products, model).check(report);
    new InertAnnotations(model, environment).check(report);
  }

  private void checkOtherBeans(Report report) {
    boolean requestContext = environment.settings().get(Key.REQUEST_CONTEXT);
    for (AsyncBeans.Observer each : model.observers()) {
      EndlessObservers.check(each.observer(), each.declared(), requestContext, report);
    }
    for (Bean<?> bean : model.others().springBeans()) {
      SpringLeftovers.check(bean, report);
    }
  }

  private void checkExecutors(Report report) {
    resolver.checkDefault(report);
    for (AsyncClass found : model.classes().values()) {
      if (found.replaced()) {
        found.bound().forEach(declared -> resolver.checkReplaced(declared, report));
      }
    }
    Set<String> used = new HashSet<>(resolver.usedPools());
    used.addAll(model.others().injectedExecutors());
    new PoolChecks(environment.settings(), pools, environment.beans(), resolver.limitedExecutors())
        .check(used, resolver.wantedNames(), report);
    environment.concurrency().check();
  }

  /**
   * The exception that fails the deployment, if the report has an error.
   *
   * @param early whether other extensions have yet to add their beans
   */
  public Optional<DeploymentException> failure(Report report, boolean early) {
    WarningPolicy policy = environment.settings().warningPolicy();
    if (report.failure(policy).isEmpty()) {
      return Optional.empty();
    }
    String caveat = early ? caveatOfEarlyReport(report) : addLateExecutors(report);
    return report.failure(policy).map(text -> new DeploymentException(text + caveat));
  }

  private static String caveatOfEarlyReport(Report report) {
    return report.has(Code.UNKNOWN_EXECUTOR)
        ? "\nA final class forced this report before other extensions' executors were known."
        : "";
  }

  /** A deployment that fails never starts, so this is the last chance to name such executors. */
  private String addLateExecutors(Report report) {
    Report unbound = missingLateExecutors();
    report.addAll(unbound);
    return unbound.has(Code.UNKNOWN_EXECUTOR)
        ? "\nThis server has not yet bound the executors that the application itself defines."
            + " Ignore "
            + Code.UNKNOWN_EXECUTOR
            + " for those."
        : "";
  }

  /** Looks up the executors that a server binds only when it starts the application. */
  public Report missingLateExecutors() {
    Report unbound = new Report();
    resolver.settleLateNames(unbound);
    return unbound;
  }
}
