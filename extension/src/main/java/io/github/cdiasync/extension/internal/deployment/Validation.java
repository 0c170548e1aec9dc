package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.executors.PoolChecks;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Transport;
import io.github.cdiasync.internal.call.MethodPlan;
import jakarta.enterprise.inject.spi.DeploymentException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Runs the checks that need the whole application, and words the failure of its deployment. */
record Validation(Survey survey, Settings settings, Report report) {

  /** Plans every method into the table, and notes what is wrong. */
  List<MethodPlan> check(Application wired, RouteTable table) {
    Inventory inventory = survey.inventory;
    List<MethodPlan> plans = new ArrayList<>();
    inventory.deployedClasses().forEach(type -> plans.addAll(table.add(type, report)));
    survey.callsOnThis.check(inventory.deployedClasses(), report);
    for (Class<?> product : survey.injectionPoints.products()) {
      survey
          .products
          .written(product, report)
          .forEach(declared -> wired.planner.check(declared, report));
    }
    survey.products.checkIntercepted(survey.injectionPoints, inventory.deployedClasses(), report);
    survey.checkSynchronousCalls(report);
    wired.planner.checkDefault(report);
    Set<String> used = new HashSet<>(wired.executors.usedPools());
    used.addAll(survey.injectionPoints.executorNames());
    inventory.replacedMethods().forEach(d -> wired.planner.noteReplaced(d).ifPresent(used::add));
    new PoolChecks(settings, survey.pools.get(), survey.beans, wired.planner.limitedExecutors())
        .check(used, wired.planner.wantedNames(), report);
    survey.concurrency.check();
    settings.reportUnknownKeys();
    return plans;
  }

  /**
   * A deployment that fails now never starts, so this is the last chance to name late executors.
   */
  Optional<DeploymentException> failure(Application wired) {
    if (report.failure(settings.warningPolicy()).isEmpty()) {
      return Optional.empty();
    }
    Report unbound = new Report();
    wired.executors.settleLateNames(unbound);
    report.addAll(unbound);
    return failure(
        unbound.has(Code.UNKNOWN_EXECUTOR)
            ? "\nThis server has not yet bound the executors that the application itself defines."
                + " Ignore "
                + Code.UNKNOWN_EXECUTOR
                + " for those."
            : "");
  }

  private Optional<DeploymentException> failure(String caveat) {
    return report
        .failure(settings.warningPolicy())
        .map(text -> new DeploymentException(text + caveat));
  }

  /** Reports a REST resource that is not a bean. The REST runtime starts after the container. */
  void checkResource(Class<?> resource) {
    Report late = new Report();
    for (Declaration declared : survey.undiscoveredMethods(resource)) {
      late.add(
          Code.RUNS_SYNCHRONOUSLY,
          declared.subject(),
          "its class is a REST resource that is not a CDI bean, so calls are synchronous",
          "Give the class a scope, such as @ApplicationScoped");
    }
    Optional<String> failure = late.failure(settings.warningPolicy());
    if (failure.isPresent()) {
      throw new DeploymentException(failure.get());
    }
    late.logWarnings(settings.warningPolicy());
  }

  /** The container would refuse a final class before our turn to report comes. */
  boolean cannotWait() {
    return survey.inventory.deployedClasses().stream()
        .anyMatch(
            type ->
                Modifier.isFinal(type.getModifiers())
                    && !survey.inventory.rejected(type).isEmpty());
  }

  /** No bean can be created yet, and those that other extensions add are not known. */
  Optional<DeploymentException> earlyFailure(Application partial) {
    check(
        partial,
        new RouteTable(
            survey.inventory,
            survey.products,
            partial.planner,
            Transport.NONE,
            settings.warningPolicy()));
    report.remove(Code.NO_TRANSACTIONS);
    return failure(
        report.has(Code.UNKNOWN_EXECUTOR)
            ? "\nA final class forced this report before other extensions' executors were known."
            : "");
  }

  /** Fails the application's start if an executor that had to wait for it is not there. */
  static void confirmExecutors(Application running) {
    Report unbound = new Report();
    running.executors.settleLateNames(unbound);
    Optional<String> failure = unbound.failure(WarningPolicy.DEFAULT);
    if (failure.isPresent()) {
      throw new DeploymentException(failure.get());
    }
  }
}
