package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.spi.Transport;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.interceptor.Routes.Route;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The plans by class and method. Reflection cannot supply them: it does not see a binding that an
 * extension added, and two beans may inherit the same {@code Method}.
 */
final class RouteTable implements Routes.Table {
  /** Where Weld puts an invocation's bindings. Interceptors 2.1 has no method for them. */
  private static final String BINDINGS = "org.jboss.weld.interceptor.bindings";

  private final Inventory inventory;
  private final Products products;
  private final Planner planner;
  private final Transport transport;
  private final WarningPolicy policy;
  private final Map<Class<?>, List<Planned>> classes = new ConcurrentHashMap<>();
  private final Map<Site, Route> known = new ConcurrentHashMap<>();

  RouteTable(
      Inventory inventory,
      Products products,
      Planner planner,
      Transport transport,
      WarningPolicy policy) {
    this.policy = policy.lenient();
    this.transport = transport;
    this.inventory = inventory;
    this.products = products;
    this.planner = planner;
  }

  /** Checks and plans the methods of one class. */
  List<MethodPlan> add(Class<?> type, Report report) {
    List<Planned> planned = plan(type, report);
    classes.put(type, planned);
    return planned.stream().map(Planned::plan).toList();
  }

  private List<Planned> plan(Class<?> type, Report report) {
    inventory.rejected(type).forEach(declared -> planner.check(declared, report));
    return inventory.check(type, report).stream().flatMap(d -> plan(d, report).stream()).toList();
  }

  private Optional<Planned> plan(Declaration declared, Report report) {
    boolean carried = transport.carries(declared);
    return planner
        .plan(declared, carried, report)
        .map(
            plan ->
                new Planned(
                    declared,
                    plan,
                    carried ? carriedRoute(declared, plan, report) : Route.following(plan)));
  }

  private Route carriedRoute(Declaration declared, MethodPlan plan, Report report) {
    return transport.route(declared, plan, planner.places(declared, report), report);
  }

  @Override
  public Route find(InvocationContext invocation) {
    Site site =
        new Site(invocation.getTarget().getClass(), invocation.getMethod(), bindingOf(invocation));
    Route route = known.get(site);
    return route != null ? route : known.computeIfAbsent(site, this::resolve);
  }

  private static Optional<AsyncQualified> bindingOf(InvocationContext invocation) {
    if (invocation.getContextData().get(BINDINGS) instanceof Collection<?> bindings) {
      for (Object binding : bindings) {
        if (binding instanceof AsyncQualified ours) {
          return Optional.of(ours);
        }
      }
    }
    return Optional.empty();
  }

  private Route resolve(Site site) {
    Class<?> type = site.target;
    while (type.isSynthetic() || type.getName().contains("$$_Weld")) {
      type = type.getSuperclass();
    }
    if (inventory.isEjb(type)) {
      return Route.SYNCHRONOUS; // Proceeding on another thread would re-enter the interceptor.
    }
    // The container makes a subclass for a bean. An InterceptionFactory wraps a plain object.
    boolean product = type == site.target && site.binding.isPresent();
    Class<?> beanClass = type;
    Method method = inventory.hierarchyOf(type).implementation(site.method);
    Optional<Planned> planned =
        product ? planProduct(type, method, site.binding.get()) : planned(beanClass, method, site);
    return planned.map(Planned::route).orElse(Route.SYNCHRONOUS);
  }

  /** An intercepted component that is not a bean is planned at its first call. */
  private Optional<Planned> planned(Class<?> type, Method method, Site site) {
    List<Planned> candidates =
        classes.computeIfAbsent(type, late -> orFail(report -> plan(late, report))).stream()
            .filter(planned -> planned.declared.method().equals(method))
            .toList();
    // An extension may have made two beans of one class, each with its own executor.
    return candidates.stream()
        .filter(planned -> site.binding.equals(Optional.of(planned.declared.mark().binding())))
        .findFirst()
        .or(() -> candidates.stream().findFirst());
  }

  private Optional<Planned> planProduct(Class<?> type, Method method, AsyncQualified binding) {
    return orFail(
        report -> products.declare(type, method, binding, report).flatMap(d -> plan(d, report)));
  }

  private <T> T orFail(Function<Report, T> planning) {
    Report report = new Report();
    T result = planning.apply(report);
    Optional<String> failure = report.failure(policy);
    if (failure.isPresent()) {
      throw new IllegalStateException(failure.get());
    }
    report.logWarnings(policy);
    return result;
  }

  private record Site(Class<?> target, Method method, Optional<AsyncQualified> binding) {}

  private record Planned(Declaration declared, MethodPlan plan, Route route) {}
}
