package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.rest.UnmanagedResources;
import io.github.cdiasync.extension.internal.scan.ProducedBeans;
import io.github.cdiasync.extension.internal.selfcalls.ServletComponents;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Environment;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;

/**
 * Checks the servlets and REST resources that a server makes without CDI. The server may show them
 * after the deployment's report is out. They then get a report of their own.
 */
public final class ComponentChecks implements UnmanagedResources {
  private final ProducedBeans classes;
  private final ServletComponents servlets;
  private final Settings settings;
  private final Report report;

  public ComponentChecks(Environment environment, ProducedBeans classes, Report report) {
    this.classes = classes;
    this.servlets = new ServletComponents(environment.beanManager(), classes::declared);
    this.settings = environment.settings();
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
      late.failOrLog(settings.warningPolicy());
    } catch (DeploymentException failure) {
      event.addDefinitionError(failure);
    }
  }

  @Override
  public void check(Class<?> resource) {
    Report late = new Report();
    for (Declaration declared : classes.undiscovered(resource)) {
      late.add(
          Code.RUNS_SYNCHRONOUSLY,
          declared.subject(),
          "its class is a REST resource that is not a CDI bean, so calls are synchronous",
          "Give the class a scope, such as @ApplicationScoped");
    }
    late.failOrLog(settings.warningPolicy());
  }
}
