package io.github.cdiasync.it.selfcheck;

import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.Extension;

/** Fails the deployment that lists it as an extension. */
public class Veto implements Extension {
  void refuse(@Observes AfterDeploymentValidation event) {
    event.addDeploymentProblem(new IllegalStateException("not today"));
  }
}
