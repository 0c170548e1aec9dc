package io.github.cdiasync.extension.internal.rest;

import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.spi.CDI;
import java.util.Optional;

/** The bean through which the checks of REST resources and servlets reach the deployment. */
public interface UnmanagedResources {
  /** Warns if the class has asynchronous methods, and CDI has never seen it. */
  void check(Class<?> resource);

  /** The same for a servlet or a filter, where no server shows those to CDI. */
  void checkServlet(String className);

  static Optional<UnmanagedResources> current() {
    try {
      return Optional.of(CDI.current().select(UnmanagedResources.class).get());
    } catch (RuntimeException | LinkageError notRunning) {
      Log.debug("A class is not checked, since cdi-async is not running", notRunning);
      return Optional.empty();
    }
  }
}
