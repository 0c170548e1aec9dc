package io.github.cdiasync.extension.internal.invoke;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.checks.Validator;
import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.plan.Planner;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.interceptor.Routes.Route;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The routes by class and method. Reflection cannot supply them: it does not see a binding that an
 * extension added, and two beans may inherit the same {@code Method}.
 *
 * <p>An intercepted object that is not a bean is checked and planned at its first call.
 */
public final class RouteTable implements Routes.Table {
  private final Container container;
  private final AsyncBeans model;
  private final Validator validator;
  private final Planner planner;
  private final WarningPolicy policy;
  private final Map<Class<?>, List<Planned>> classes = new ConcurrentHashMap<>();
  private final Map<Site, Route> known = new ConcurrentHashMap<>();

  /** Plans the given methods, which are those of the deployed classes. */
  public RouteTable(
      Environment environment,
      AsyncBeans model,
      List<ResolvedMethod> methods,
      Validator validator,
      Planner planner) {
    this.container = environment.container();
    this.model = model;
    this.validator = validator;
    this.planner = planner;
    this.policy = environment.settings().warningPolicy().lenient();
    for (ResolvedMethod method : methods) {
      classes
          .computeIfAbsent(method.declared().beanClass(), first -> new ArrayList<>())
          .add(plan(method));
    }
  }

  private Planned plan(ResolvedMethod method) {
    return new Planned(method.declared(), planner.route(method));
  }

  @Override
  public Route find(InvocationContext invocation) {
    Site site =
        new Site(
            invocation.getTarget().getClass(),
            invocation.getMethod(),
            container.bindingOf(invocation));
    Route route = known.get(site);
    return route != null ? route : known.computeIfAbsent(site, this::resolveRepeatable);
  }

  private Route resolveRepeatable(Site site) {
    Route route = resolve(site);
    return route == Route.SYNCHRONOUS ? route : container.repeatable(route);
  }

  private Route resolve(Site site) {
    Class<?> type = site.target;
    while (type.isSynthetic()) {
      type = type.getSuperclass();
    }
    if (type == StartCheck.Target.class) {
      return StartCheck.ROUTE;
    }
    AsyncClass found = model.classes().get(type);
    Method method =
        (found == null ? new Hierarchy(type) : found.hierarchy()).implementation(site.method);
    // A bean is a subclass, or shows no binding. An InterceptionFactory wraps a plain object.
    if (type == site.target && site.binding.isPresent() && (found == null || !found.ejb())) {
      return checked(
              report -> validator.checkProduct(site.target, method, site.binding.get(), report))
          .map(planner::route)
          .orElse(Route.SYNCHRONOUS);
    }
    return found == null ? unrecognised(type, method) : routeOf(found, method, site.binding);
  }

  /** A binding inside a stereotype also catches the methods that are meant to be synchronous. */
  private Route routeOf(AsyncClass found, Method method, Optional<AsyncQualified> binding) {
    List<Planned> candidates =
        classes.computeIfAbsent(found.javaClass(), late -> planLate(found)).stream()
            .filter(planned -> planned.declared.method().equals(method))
            .toList();
    // An extension may have made two beans of one class, each with its own executor.
    return candidates.stream()
        .filter(planned -> binding.equals(Optional.of(planned.declared.annotation().binding())))
        .findFirst()
        .or(() -> candidates.stream().findFirst())
        .map(Planned::route)
        .orElse(Route.SYNCHRONOUS);
  }

  private List<Planned> planLate(AsyncClass found) {
    return found.isDeployed()
        ? List.of()
        : checked(report -> validator.check(found, report)).stream().map(this::plan).toList();
  }

  private Route unrecognised(Class<?> type, Method method) {
    if (Declaration.isAsyncReturnType(method.getReturnType())
        && !method.isAnnotationPresent(Async.Exclude.class)) {
      Report report = new Report();
      report.add(
          Code.RUNS_SYNCHRONOUSLY,
          Subject.of(type, method),
          "it has the interceptor, but bean discovery did not show its annotation, so calls are"
              + " synchronous",
          "Annotate the method itself. An extension must add the annotation in an observer of"
              + " ProcessAnnotatedType, with a priority below Integer.MAX_VALUE");
      report.logWarnings(policy);
    }
    return Route.SYNCHRONOUS;
  }

  private <T> T checked(Function<Report, T> check) {
    Report report = new Report();
    T result = check.apply(report);
    Optional<String> failure = report.failure(policy);
    if (failure.isPresent()) {
      throw new IllegalStateException(failure.get());
    }
    report.logWarnings(policy);
    return result;
  }

  private record Site(Class<?> target, Method method, Optional<AsyncQualified> binding) {}

  private record Planned(Declaration declared, Route route) {}
}
