package io.github.cdiasync.it.packaging;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Named;
import java.util.concurrent.Executor;

/** The bean of one WAR. Its executor has the same name as that of {@link Shop}. */
@ApplicationScoped
class Warehouse extends WebModule {
  @Produces
  @Named("work")
  Executor work() {
    return executorCalled(name());
  }

  @Override
  String name() {
    return "warehouse";
  }
}
