package io.github.cdiasync.extension.internal.bootstrap;

import io.github.cdiasync.extension.internal.transactions.HeldFutures;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.internal.interceptor.Routes;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.DeploymentException;

/**
 * Explains a jar that holds the library's classes and has lost its service file, as a shaded one
 * may. The container then scans the interceptors and finds none of the beans that they inject. This
 * bean supplies those, and stops the start. The extension, when it is there, vetoes it.
 */
@Dependent
class MissingExtension {
  void stop(
      @Observes @Priority(Integer.MIN_VALUE) @Initialized(ApplicationScoped.class) Object event) {
    throw failure();
  }

  @Produces
  @ApplicationScoped
  Routes routes() {
    throw failure();
  }

  @Produces
  @ApplicationScoped
  RollbackRules rollbackRules() {
    throw failure();
  }

  @Produces
  @ApplicationScoped
  HeldFutures heldFutures() {
    throw failure();
  }

  private static DeploymentException failure() {
    return new DeploymentException(
        "The container found the classes of cdi-async but not its extension, so no method would be"
            + " asynchronous. META-INF/services/jakarta.enterprise.inject.spi.Extension must list"
            + " io.github.cdiasync.extension.AsyncExtension. If you build one jar from many, merge"
            + " their service files: with ServicesResourceTransformer in Maven Shade, or"
            + " mergeServiceFiles() in Gradle Shadow.");
  }
}
