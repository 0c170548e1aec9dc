package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.rest.UnmanagedResources;
import io.github.cdiasync.extension.internal.scan.ProducedBeans;
import io.github.cdiasync.extension.internal.selfcalls.ServletComponents;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;

/**
 * Checks the servlets and REST resources that a server makes without CDI. The server may show them
 * after the deployment's report is out. They then get a report of their own.
 */
public final class ComponentChecks implements UnmanagedResources {
  private final ProducedBeans classes;
  private final ServletComponents servlets;
  private final Environment environment;
  private final Report report;

  public ComponentChecks(Environment environment, ProducedBeans classes, Report report) {
    this.classes = classes;
    this.servlets = new ServletComponents(environment.beanManager(), classes::declared);
    this.environment = environment;
    this.report = report;
  }

  public void check(ProcessInjectionTarget<?> event) {
    if (!report.isLogged()) {
      servlets.check(event.getAnnotatedType(), report);
      return;
    }
    Report late = new Report();
    servlets.check(event.getAnnotatedType(), late);
    try {
      late.failOrLog(environment.settings().warningPolicy());
    } catch (DeploymentException failure) {
      event.addDefinitionError(failure);
    }
  }

  @Override
  public void check(Class<?> resource) {
    reportUndiscovered(
        resource,
        "a REST resource",
        "Give the class a scope, such as @ApplicationScoped, and keep it in a bean archive");
  }

  @Override
  public void checkServlet(String className) {
    if (environment.platform().isStandalone()) {
      Reflection.load(className, environment.loader())
          .ifPresent(
              type ->
                  reportUndiscovered(
                      type,
                      "a servlet or filter",
                      "Move the work to an asynchronous method of a bean, and inject that"));
    }
  }

  private void reportUndiscovered(Class<?> type, String kind, String fix) {
    Report late = new Report();
    for (Declaration declared : classes.undiscovered(type)) {
      late.add(
          Code.RUNS_SYNCHRONOUSLY,
          declared.subject(),
          "its class is " + kind + " that is not a CDI bean, so calls are synchronous",
          fix);
    }
    late.failOrLog(environment.settings().warningPolicy());
  }
}
